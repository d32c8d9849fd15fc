package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/render/junit"
	"github.com/jamhunt/jamhunt/internal/render/text"
)

type checkFlags struct {
	setting settingFlags
	search  searchFlags
	options bounds.CheckOptions
	junit   string
}

func (a *app) check() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Test whether claims and witnesses still give what they record",
		Long: `Replay witnesses and judge claims again, and show what has changed. A folder stands for all such
files below it. A recorded violation that still holds is fine. A new one is shrunk and saved.`,
		Example: `  jamhunt check testdata/corpus
  jamhunt check claims --protocol mine.yaml --hunt --junit results.xml
  jamhunt check claims/time.yaml --update`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.runCheck(cmd, &f, args) },
	}
	f.setting.addProtocol(cmd)
	protocol := cmd.Flags().Lookup("protocol")
	protocol.Usage, protocol.DefValue = "play this protocol, a `name` or a file, in place of each file's own", ""
	cmd.Flags().BoolVar(&f.options.Hunt, "hunt", false, "also attack each claim afresh")
	cmd.Flags().BoolVar(&f.options.Update, "update", false, "rewrite the records that have changed, and record missing verdicts")
	cmd.Flags().StringVar(&f.options.SaveIn, "save-in", "", "the `folder` for new violations (default: beside their files)")
	cmd.Flags().StringVar(&f.junit, "junit", "", "also write the results to this `file` as JUnit XML")
	f.search.add(cmd, "with --hunt, the most fresh games for each strategy", "with --hunt, the work for each claim")
	return cmd
}

func (a *app) runCheck(cmd *cobra.Command, f *checkFlags, paths []string) (err error) {
	if cmd.Flags().Changed("protocol") {
		p, err := f.setting.resolve(nil)
		if err != nil {
			return err
		}
		f.options.Protocol = p.scenario.Protocol
	} else if cmd.Flags().Changed("param") {
		return errors.New("--param belongs to --protocol here; give both")
	}
	if f.options.Search, err = f.search.options(cmd); err != nil {
		return err
	}
	if err := checkOutput(f.junit, paths...); err != nil {
		return err
	}
	show, clear := a.progress("checking")
	f.options.Search.Progress = show
	all, err := bounds.Check(cmd.Context(), f.options, paths...)
	clear()
	result := answer.NewCheck(all)
	if err := a.survive(err, &result.Head); err != nil {
		return err
	}
	if err := a.print(result); err != nil || result.Interrupted {
		return err
	}
	worst := bounds.Holds
	for _, c := range all {
		if worst = max(worst, c.Status); c.Status == bounds.Broken {
			fmt.Fprintln(a.stderr, "jamhunt:", text.Printable(c.Details[len(c.Details)-1]))
		}
	}
	a.status = map[bounds.Status]int{bounds.Open: exitUndecided, bounds.Failed: exitViolated, bounds.Broken: exitUsage}[worst]
	if f.junit == "" {
		return nil
	}
	data, err := junit.Encode(result)
	if err != nil {
		return err
	}
	return atomicfile.Write(f.junit, data)
}
