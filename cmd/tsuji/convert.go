package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tsuji/analysis"
	"tsuji/cmd/internal/convert"
)

func init() { commands = append(commands, convertCommand) }

func convertCommand() *cobra.Command {
	var out, format string
	cmd := &cobra.Command{
		Use:   "convert FILE... --out PATH [--format mseed|sac|saf|csv]",
		Short: "Write recordings or a survey as miniSEED, SAC, SAF or CSV",
		Args:  cobra.MinimumNArgs(1),
	}
	readingFlags(cmd)
	cmd.Flags().StringVarP(&out, "out", "o", "", "the `PATH` to write: a file such as site.mseed, or with --format a folder")
	cmd.Flags().StringVar(&format, "format", "", "the `FORMAT`: mseed, sac, saf or csv (default that of the extension of --out)")
	cmd.MarkFlagsOneRequired("out")

	cmd.RunE = action(func(cmd *cobra.Command, paths []string) error {
		implied := formatName(strings.TrimPrefix(filepath.Ext(out), "."))
		if format == "" {
			format = implied
		}
		if format = formatName(format); format == "" || implied != "" && implied != format {
			return usagef("give one of the formats %s, with --format or as the extension of --out", strings.Join(convert.Formats, ", "))
		}
		in, err := loadFiles(cmd, paths)
		if err != nil {
			return err
		}
		traces, err := in.Traces()
		if err != nil {
			return err
		}
		planned, notes, err := convert.Plan(traces, format)
		if err != nil {
			return err
		}
		result := struct {
			Files    []string          `json:"files"`
			Findings analysis.Findings `json:"findings"`
		}{outputPaths(planned, out, format, implied == ""), append(in.Findings(), notes...)}
		if err := writeAll(planned, result.Files); err != nil {
			return err
		}
		return output(cmd, result, func(w io.Writer) {
			fprintf(w, "%s\n", strings.Join(result.Files, "\n"))
			printFindings(w, result.Findings)
		})
	})
	return cmd
}

// formatName returns the usual name of a format, or "" if it is not one.
func formatName(name string) string {
	if name = strings.ToLower(name); name == "miniseed" {
		return "mseed"
	}
	if slices.Contains(convert.Formats, name) {
		return name
	}
	return ""
}

// outputPaths puts the files into the folder out, or names them after the file out.
func outputPaths(planned []convert.File, out, format string, isFolder bool) (paths []string) {
	for _, f := range planned {
		switch extension := filepath.Ext(out); {
		case isFolder:
			paths = append(paths, filepath.Join(out, f.Name+"."+format))
		case len(planned) == 1:
			paths = append(paths, out)
		default:
			paths = append(paths, strings.TrimSuffix(out, extension)+"."+f.Name+extension)
		}
	}
	return paths
}

// writeAll writes all of the files or none, and replaces none that is there.
func writeAll(planned []convert.File, paths []string) (err error) {
	var created []string
	for i := 0; err == nil && i < len(paths); i++ {
		var file *os.File
		if err = os.MkdirAll(filepath.Dir(paths[i]), 0o755); err == nil {
			file, err = os.OpenFile(paths[i], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
		}
		if errors.Is(err, fs.ErrExist) {
			err = fmt.Errorf("%s is there already, and a recording is never overwritten", paths[i])
		} else if err == nil {
			created = append(created, paths[i])
			buffered := bufio.NewWriter(file)
			err = errors.Join(planned[i].Write(buffered), buffered.Flush(), file.Close())
		}
	}
	if err != nil {
		for _, path := range created {
			err = errors.Join(err, os.Remove(path))
		}
	}
	return err
}
