package cli

import (
	"cmp"
	"fmt"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"rondo/resources/locale"
)

func phrasesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "phrases [en|de|fr|es]",
		Short: "Print what customers are told in a language, as a file for --languages",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var builtIn *locale.Set
			code := cmp.Or(append(args, "en")...)
			language := builtIn.Find(code)
			if language == nil {
				return fmt.Errorf("%q is not built in; to add it, start from: rondo phrases en", code)
			}
			return language.Write(cmd.OutOrStdout())
		},
	}
}

// loadLanguages only warns of a phrase that is unknown, so that a file from an earlier release still starts.
func loadLanguages(folder string, log *slog.Logger) (*locale.Set, error) {
	if folder == "" {
		return nil, nil
	}
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("--languages: %s is not a folder", folder)
	}
	set, unknown, err := locale.Load(os.DirFS(folder))
	if err != nil {
		return nil, fmt.Errorf("--languages: %w", err)
	}
	for _, phrase := range unknown {
		log.Warn("a language file has a phrase that Rondo does not say", "phrase", phrase)
	}
	return set, nil
}
