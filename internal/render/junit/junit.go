// Package junit writes the answer of check as the XML that CI servers read.
package junit

import (
	"encoding/xml"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/render/text"
)

type suite struct {
	XMLName  xml.Name   `xml:"testsuite"`
	Name     string     `xml:"name,attr"`
	Tests    int        `xml:"tests,attr"`
	Failures int        `xml:"failures,attr"`
	Errors   int        `xml:"errors,attr"`
	Cases    []testCase `xml:"testcase"`
}

type testCase struct {
	Name    string   `xml:"name,attr"`
	Class   string   `xml:"classname,attr"`
	Failure *problem `xml:"failure"`
	Error   *problem `xml:"error"`
	// Output holds the warnings, which a case that passes can have too.
	Output string `xml:"system-out,omitempty"`
}

type problem struct {
	Message string `xml:"message,attr"`
}

// Encode gives one test case for each file that was checked.
func Encode(c *answer.Check) ([]byte, error) {
	all := suite{Name: "jamhunt check", Tests: len(c.Files)}
	for _, f := range c.Files {
		one := testCase{Name: f.Path, Class: "jamhunt"}
		for _, warning := range f.Warnings {
			one.Output += text.Warning(warning) + "\n"
		}
		details := &problem{Message: strings.Join(f.Details, "; ")}
		switch f.Status {
		case bounds.Failed.String(), bounds.Open.String():
			one.Failure = details
			all.Failures++
		case bounds.Broken.String():
			one.Error = details
			all.Errors++
		}
		all.Cases = append(all.Cases, one)
	}
	data, err := xml.MarshalIndent(all, "", "  ")
	if err != nil {
		return nil, err
	}
	return []byte(xml.Header + string(data) + "\n"), nil
}
