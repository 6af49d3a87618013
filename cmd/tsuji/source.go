package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tsuji/cmd/internal/config"
	"tsuji/cmd/internal/daemon"
	"tsuji/daq"
	"tsuji/survey/recording"
	"tsuji/survey/setups"
)

func simFlags(cmd *cobra.Command, s *config.Sim) {
	flags := cmd.Flags()
	flags.StringVar(&s.Model, "model", "", "simulate the layered ground in this `FILE`")
	flags.Float64Var(&s.Vs30, "vs30", s.Vs30, "simulate a ground with this Vs30 in `m/s`, drawn from the seed")
	flags.Uint64Var(&s.Seed, "seed", s.Seed, "the `number` that fixes everything random in a simulation")
	flags.Func("directions", "where simulated waves come from, in `DEGREES,...` clockwise from north (default all sides)", func(text string) (err error) {
		s.Directions, err = parseNumbers(text, ",")
		return err
	})
	flags.Float64Var(&s.Incoherent, "incoherent", s.Incoherent, "each simulated channel's own noise, as a `fraction` of the wave power")
	flags.Float64Var(&s.Traffic, "traffic", s.Traffic, "the `number` of simulated vehicles a minute")
	flags.Float64Var(&s.Footsteps, "footsteps", s.Footsteps, "the `number` of simulated passers-by a minute")
	flags.BoolVar(&s.AllModes, "all-modes", s.AllModes, "simulate higher modes and Love waves too, so that H/V is the ground's own")
	flags.Float64Var(&s.HigherMode, "higher-mode", 0, "put this `fraction` of the simulated power into the first higher mode")
	flags.Float64Var(&s.Mismatch, "mismatch", s.Mismatch, "simulate 4.5 Hz geophones that differ by this `fraction`; 0 is ideal sensors")
	flags.BoolVar(&s.Street, "street", s.Street, fmt.Sprintf(
		"simulate a street corner with lanes beside both legs; implies --traffic %d --all-modes --mismatch %g", config.StreetTraffic, config.StreetMismatch))
	cmd.MarkFlagsMutuallyExclusive("model", "vs30")
}

// withStreet completes what the flags of simFlags have set.
func withStreet(cmd *cobra.Command, s config.Sim) config.Sim {
	return s.WithStreet(func(key string) bool { return cmd.Flags().Changed(strings.ReplaceAll(key, "_", "-")) })
}

// virtualFlags describe a simulation or a replay.
type virtualFlags struct {
	sim      config.Sim
	replay   config.Replay
	geometry geometryFlags
	speed    float64
	cmd      *cobra.Command
}

func (v *virtualFlags) register(cmd *cobra.Command) {
	simFlags(cmd, &v.sim)
	v.geometry.register(cmd)
	readingFlags(cmd)
	v.cmd = cmd
	flags := cmd.Flags()
	flags.StringArrayVar(&v.replay.Files, "replay", nil, "play these `FILE...` or this survey folder as if live")
	flags.StringSliceVar(&v.replay.Stations, "stations", nil, "replay only these stations, as `CORNER,A,B...`")
	flags.StringVar(&v.replay.Channel, "channel", "", "replay channels whose code starts with this `PREFIX`")
	flags.Float64Var(&v.speed, "speed", v.speed, "run at this `multiple` of real time; 0 is as fast as possible")
}

// source returns a replay if there are files, in --replay or among the
// arguments, and otherwise a simulation.
func (v *virtualFlags) source(files []string, legs *setups.Legs, speed float64) (daq.Source, error) {
	flagged, err := expandPatterns(v.replay.Files)
	if err != nil {
		return nil, err
	}
	if files = slices.Concat(flagged, files); len(files) > 0 {
		r, err := reading(v.cmd)
		if err != nil {
			return nil, err
		}
		replay := v.replay
		replay.Rate, replay.Components = r.Rate, r.Components
		replay.Files, replay.Layout, replay.Legs, replay.Speed = files, v.geometry.layout, legs, speed
		source, err := replay.NewSource()
		return source, nameLayout(nameRateFlag(err), v.geometry.layout)
	}
	sim := withStreet(v.cmd, v.sim)
	sim.Layout, sim.Speed = v.geometry.layout, speed
	return sim.NewSource()
}

// defaultDuration is the whole of a source that ends, and the usual length otherwise.
func defaultDuration(source daq.Source) float64 {
	if source.Describe().Duration > 0 {
		return 0
	}
	return recording.DefaultDuration
}

// configuredSource reads a configuration file and builds its source.
func configuredSource(path string) (*config.Config, daq.Source, error) {
	c, err := config.Load(path)
	if err != nil {
		return nil, nil, err
	}
	source, err := c.NewSource()
	if _, isRig := source.(daq.Rig); isRig {
		daemon.ReserveProcessors()
	}
	return c, source, err
}

// closeSource lets go of what a source holds between recordings.
func closeSource(source daq.Source) {
	if closer, ok := source.(io.Closer); ok {
		_ = closer.Close() // the program is ending, and the devices were only read
	}
}
