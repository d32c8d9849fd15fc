package cli

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/format/prism"
	"github.com/jamhunt/jamhunt/internal/format/shell"
	"github.com/jamhunt/jamhunt/internal/render/text"
)

func (a *app) export() *cobra.Command {
	group := &cobra.Command{Use: "export", Short: "Write the game for another tool", Example: "  jamhunt export prism -n 2 -d 3 --horizon 20"}
	asGroup(group)
	var setting settingFlags
	var out string
	cmd := &cobra.Command{
		Use:   "prism",
		Short: "Write the game as a PRISM model with its property",
		Long: `Write a Markov decision process and a property whose value in PRISM is the optimum that solve
gives. The model works out its own probabilities, so it confirms the solver independently.`,
		Example: "  jamhunt export prism --protocol dynamic-2ch --arrivals batch -n 3 -d 4 --horizon 60 --out game.prism",
		Args:    noArguments,
		RunE:    func(*cobra.Command, []string) error { return a.runExport(&setting, out) },
	}
	setting.add(cmd)
	cmd.Flags().StringVar(&out, "out", "", "write the model to this `file`, and the property beside it as .props (default: print both)")
	group.AddCommand(cmd)
	return group
}

func (a *app) runExport(setting *settingFlags, out string) error {
	p, err := setting.resolve(nil)
	if err != nil {
		return err
	}
	model, err := prism.Export(p.scenario, p.objective, text.Printable(text.Title(p.setting)))
	if err != nil {
		return err
	}
	result := &answer.Export{Head: answer.HeadOf("export prism"), Model: model.Text, Property: model.Property}
	if out == "" {
		return a.print(result)
	}
	properties := strings.TrimSuffix(out, filepath.Ext(out)) + ".props"
	if properties == out {
		return errors.New("--out names the model, and the property goes beside it as .props; choose another ending")
	}
	for _, file := range [][2]string{{out, model.Text}, {properties, model.Property + "\n"}} {
		if err := checkOutput(file[0], p.setting.ProtocolPath()); err != nil {
			return err
		}
		if err := atomicfile.Write(file[0], []byte(file[1])); err != nil {
			return err
		}
	}
	result.Run = shell.Join(append([]string{"prism", out, properties}, prism.Switches...)...)
	return a.print(result)
}
