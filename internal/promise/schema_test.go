package promise_test

import (
	"cmp"
	"reflect"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/internal/answer"
)

// answers are the types that are printed as a whole.
var answers = []reflect.Type{
	reflect.TypeFor[answer.Catalogue](),
	reflect.TypeFor[answer.Check](),
	reflect.TypeFor[answer.Construction](),
	reflect.TypeFor[answer.Export](),
	reflect.TypeFor[answer.Game](),
	reflect.TypeFor[answer.Growth](),
	reflect.TypeFor[answer.Report](),
	reflect.TypeFor[answer.Slot](),
	reflect.TypeFor[answer.Sweep](),
	reflect.TypeFor[answer.SweepRow](),
	reflect.TypeFor[answer.Tuning](),
	reflect.TypeFor[answer.Verification](),
}

// schemaKeys lists every key that an answer can hold, also those that no quick run prints.
func schemaKeys(*testing.T) surface {
	offered := surface{}
	for _, t := range answers {
		offered.addKeysOfType(t.Name()+" ", t)
	}
	return offered
}

func (s surface) addKeysOfType(path string, t reflect.Type) {
	switch t.Kind() {
	case reflect.Pointer:
		s.addKeysOfType(path, t.Elem())
	case reflect.Slice, reflect.Array:
		s.addKeysOfType(path+"[]", t.Elem())
	case reflect.Map:
		s.addKeysOfType(path+".*", t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			s.addKeysOfField(path, field)
		}
	}
}

func (s surface) addKeysOfField(path string, field reflect.StructField) {
	name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	switch {
	case field.Anonymous && name == "":
		s.addKeysOfType(path, field.Type)
	case field.IsExported() && name != "-":
		key := path + "." + cmp.Or(name, field.Name)
		s.add(key)
		s.addKeysOfType(key, field.Type)
	}
}
