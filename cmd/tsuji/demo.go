package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"tsuji/internal/config"
	"tsuji/survey"
	"tsuji/upload"
)

type demo struct {
	virtualFlags
	listen, data string
}

func init() { commands = append(commands, demoCommand) }

func demoCommand() *cobra.Command {
	d := demo{virtualFlags: virtualFlags{sim: config.DefaultSim(), speed: 20}}
	d.sim.Traffic, d.sim.Footsteps, d.sim.AllModes = 1, 0.5, true
	cmd := &cobra.Command{
		Use:   "demo [FILE...]",
		Short: "Run the instrument on simulated ground, or on files, faster than real time",
		RunE:  action(d.run),
	}
	d.register(cmd)
	cmd.Flags().StringVar(&d.listen, "listen", "", "serve the page at this `ADDRESS` (default "+config.DefaultListen+", or a free port)")
	cmd.Flags().StringVar(&d.data, "data", "", "keep surveys in this `DIR` (default a temporary one, removed on exit)")
	return cmd
}

func (d *demo) run(cmd *cobra.Command, files []string) (err error) {
	ctx, stop := untilInterrupted(cmd)
	defer stop()
	plan := survey.Plan{Site: survey.Site{Name: "Demo"}}
	if plan.Legs, err = d.geometry.l(cmd); err != nil {
		return err
	}
	instant, err := d.source(files, plan.Legs, 0)
	if err != nil {
		return err
	}
	paced, err := d.source(files, plan.Legs, d.speed)
	if err != nil {
		return err
	}
	if d.data == "" {
		if d.data, err = os.MkdirTemp("", "tsuji-demo-"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(d.data)) }()
	}
	unit, err := newDaemon(paced, d.data, upload.Config{})
	if err != nil {
		return err
	}
	page, err := d.open(cmd)
	if err != nil {
		return err
	}
	// One survey is made at once, so that the page opens on a result.
	plan.Duration = defaultDuration(instant)
	s, result, err := record(ctx, cmd, survey.Record, instant, survey.NewDir(d.data), plan)
	if err != nil {
		return errors.Join(err, page.listener.Close())
	}
	unit.changed(s.Dir, result)
	return page.serve(ctx, cmd, unit)
}

func (d *demo) open(cmd *cobra.Command) (*server, error) {
	if d.listen != "" {
		return openServer(cmd, d.listen, config.Access{})
	}
	if page, err := openServer(cmd, config.DefaultListen, config.Access{}); err == nil {
		return page, nil
	}
	return openServer(cmd, "127.0.0.1:0", config.Access{})
}
