package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"rondo/service/backup"
)

func backupCommand() *cobra.Command {
	s := defaultSettings()
	cmd := &cobra.Command{
		Use: "backup FILE", Short: "Write a consistent dump of the whole shop, while it runs", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkReplaceable(args[0]); err != nil {
				return err
			}
			db, err := openToRead(cmd.Context(), s)
			if err != nil {
				return err
			}
			defer func() { _ = db.Close() }()
			var count int64
			if err := writeWhole(args[0], func(out io.Writer) (err error) {
				count, err = backup.Write(cmd.Context(), db, out, time.Now())
				return err
			}); err != nil {
				return fmt.Errorf("the backup failed: %w", err)
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %d records to %s. It holds the shop's secrets, so keep it safe.\n", count, args[0])
			return err
		},
	}
	s.bindShared(cmd.Flags())
	return cmd
}

// checkReplaceable lets a backup take the place of an older one, and of nothing else.
func checkReplaceable(path string) error {
	file, err := os.Open(filepath.Clean(path))
	if err != nil {
		return nil // There is nothing to replace.
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Size() == 0 && info.Mode().IsRegular() {
		return nil
	}
	if _, err := backup.ReadHeader(file); errors.Is(err, backup.ErrNotADump) {
		return fmt.Errorf("%s exists, and is not a Rondo backup; choose another name", path)
	}
	return nil
}

// writeWhole puts a file in place only once it is complete and on disk. Only its owner can read it.
func writeWhole(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a plain file", path)
	}
	file, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*.part")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }()
	if err := errors.Join(write(file), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

func restoreCommand() *cobra.Command {
	s := defaultSettings()
	var skip skipNumbers
	cmd := &cobra.Command{
		Use: "restore FILE", Short: "Load a dump into an empty store of either kind, with its runs held", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := os.Open(args[0])
			if err != nil {
				return err
			}
			defer func() { _ = file.Close() }()
			dump, err := backup.Check(file)
			if err != nil {
				return fmt.Errorf("nothing was restored from %s: %w", args[0], err)
			}
			a := &app{}
			defer a.close()
			if s.mongoURL == "" {
				if err := a.lockFolder(s.data); err != nil {
					return err
				}
			}
			db, err := openStore(cmd.Context(), s)
			if err != nil {
				return err
			}
			a.closers = append(a.closers, db.Close)
			dump.SkipNumbers, dump.RealTime = skip.count, time.Now()
			if err := dump.Restore(cmd.Context(), db, progress(cmd, "Restoring", dump.Records)); err != nil {
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Restored %d records, as they were at %s.\nRuns are held. See docs/backup.md for what to enter again, "+
				"and then run: rondo release\n", dump.Records, dump.CreatedAt.Format(time.RFC3339))
			return err
		},
	}
	s.bindShared(cmd.Flags())
	skip.bind(cmd.Flags())
	return cmd
}
