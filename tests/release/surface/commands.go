package surface

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

var (
	commandList = regexp.MustCompile(`(?m)^(?:\w+ )?Commands:\n((?:  .*\n)+)`)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)(?: (\w+))?  .*?(?:\(default (.*)\))?$`)
)

// addCommand reads the help of a command, and of those below it.
func (s Surface) addCommand(ctx context.Context, binary string, path ...string) error {
	command := strings.Join(slices.Concat([]string{"rondo"}, path), " ")
	help, err := exec.CommandContext(ctx, binary, slices.Concat(path, []string{"--help"})...).Output()
	if err != nil {
		return fmt.Errorf("%s --help: %w", command, err)
	}
	s.add("command " + command)
	for _, match := range flagLine.FindAllStringSubmatch(string(help), -1) {
		short, subject, typ, usual := match[1], "flag "+command+" "+match[2], match[3], match[4]
		s.add(subject, "type="+cmp.Or(typ, "bool"), "default="+strings.ReplaceAll(cmp.Or(usual, "none"), " ", "%20"))
		if short != "" {
			s.add(subject, "short="+short)
		}
	}
	for _, list := range commandList.FindAllStringSubmatch(string(help), -1) {
		for line := range strings.Lines(list[1]) {
			if err := s.addCommand(ctx, binary, slices.Concat(path, strings.Fields(line)[:1])...); err != nil {
				return err
			}
		}
	}
	return nil
}
