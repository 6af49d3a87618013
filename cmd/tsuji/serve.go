package main

import (
	"context"
	"errors"
	"io"
	"net"

	"github.com/spf13/cobra"

	"tsuji/daq"
	"tsuji/survey"
	"tsuji/webui"
)

func init() { commands = append(commands, serveCommand) }

func serveCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "serve --config FILE",
		Short: "Run the daemon and its page",
		Args:  cobra.NoArgs,
	}
	cmd.Flags().StringVar(&path, "config", "", "the unit's TOML `FILE`")
	cmd.MarkFlagsOneRequired("config")
	cmd.RunE = action(func(cmd *cobra.Command, _ []string) error {
		c, source, err := configuredSource(path)
		if err != nil {
			return err
		}
		defer closeSource(source)
		listener, err := webui.Listen(c.Listen)
		if err != nil {
			return err
		}
		ctx, stop := untilInterrupted(cmd)
		defer stop()
		return serve(ctx, cmd, listener, source, c.Data)
	})
	return cmd
}

// serve runs a unit until ctx ends, and then closes any running survey.
func serve(ctx context.Context, cmd *cobra.Command, listener net.Listener, source daq.Source, data string) error {
	unit, err := survey.NewUnit(source, data)
	if err != nil {
		return errors.Join(err, listener.Close())
	}
	url := "http://" + listener.Addr().String() + "/"
	if err := output(cmd, map[string]string{"url": url, "data": data}, func(w io.Writer) {
		fprintf(w, "Open %s in a browser. Surveys are in %s. Ctrl-C stops.\n", url, data)
	}); err != nil {
		return errors.Join(err, listener.Close())
	}
	err = webui.Serve(ctx, listener, webui.Handler(unit))
	if stopErr := unit.Stop(); !errors.Is(stopErr, survey.ErrIdle) {
		err = errors.Join(err, stopErr)
	}
	return err
}
