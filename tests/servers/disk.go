package servers

import (
	"context"
	"fmt"
	"os/exec"
	"strconv"
)

// CanLimitFiles reports whether LimitFiles works here. It needs Linux's prlimit.
func CanLimitFiles() bool {
	_, err := exec.LookPath("prlimit")
	return err == nil
}

// LimitFiles stands in for a full disk, for this process alone: its writes past that place in any file fail.
func (p *Process) LimitFiles(bytes int) error { return p.limitFiles(strconv.Itoa(bytes)) }

// UnlimitFiles undoes LimitFiles.
func (p *Process) UnlimitFiles() error { return p.limitFiles("unlimited") }

func (p *Process) limitFiles(limit string) error {
	output, err := exec.CommandContext(context.Background(), "prlimit", "--pid", strconv.Itoa(p.PID()), "--core=0:", "--fsize="+limit+":").CombinedOutput()
	if err != nil {
		return fmt.Errorf("prlimit: %w: %s", err, output)
	}
	return nil
}
