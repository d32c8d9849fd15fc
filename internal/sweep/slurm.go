package sweep

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/jamhunt/jamhunt/internal/format/shell"
)

const jobPrefix = "jamhunt-"

// Slurm runs cells as a job array. Slurm's queue is the only record of what is under way.
type Slurm struct {
	Store
	// Options are passed to sbatch as they are.
	Options []string
	// MaxArray, if above 0, lowers the cluster's limit on an array's size.
	MaxArray int
}

// array is a job array's cells, frozen at submission. Task i computes Shard(Cells, i, Tasks).
type array struct {
	Version int    `json:"version"`
	Tasks   int    `json:"tasks"`
	Cells   []Cell `json:"cells"`
}

// loadArray reads a job's file, and returns the folder that it lies in.
func loadArray(path string) (job array, s Store, err error) {
	data, err := os.ReadFile(path)
	if err == nil && (json.Unmarshal(data, &job) != nil || job.Version != storeVersion || job.Tasks < 1) {
		err = fmt.Errorf("%s is no job of this jamhunt", path)
	}
	return job, Store{Dir: filepath.Dir(filepath.Dir(path))}, err
}

func call(ctx context.Context, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil && ctx.Err() == nil {
		return "", fmt.Errorf("%s failed, and --slurm needs it: %w %s", name, err, strings.TrimSpace(stderr.String()))
	}
	return string(output), ctx.Err()
}

var arrayLimits = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

func (s Slurm) arrayLimit(ctx context.Context) (int, error) {
	config, err := call(ctx, "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	limit := maxCells
	if s.MaxArray > 0 {
		limit = s.MaxArray
	}
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if n, err := strconv.Atoi(match[1]); err == nil {
			limit = min(limit, n)
		}
	}
	if limit < 1 {
		return 0, fmt.Errorf("this cluster allows no job arrays; run shards with --shard")
	}
	return limit, nil
}

// Queued returns the keys of the cells whose tasks are waiting or running.
func (s Slurm) Queued(ctx context.Context) (map[string]bool, error) {
	queued := map[string]bool{}
	if !exists(s.path("slurm")) {
		return queued, nil
	}
	listing, err := call(ctx, "squeue", "--noheader", "--array", "--all", "--format=%j %K")
	if err != nil {
		return nil, err
	}
	jobs := map[string]array{}
	for line := range strings.Lines(listing) {
		name, index, _ := strings.Cut(strings.TrimSpace(line), " ")
		task, err := strconv.Atoi(index)
		if !strings.HasPrefix(name, jobPrefix) || err != nil || task < 0 {
			continue
		}
		if _, known := jobs[name]; !known {
			jobs[name], _, _ = loadArray(s.path("slurm", filepath.Base(name)+".json")) // another folder's job has no cells here
		}
		for _, c := range Shard(jobs[name].Cells, task, max(1, jobs[name].Tasks)) {
			queued[c.Key()] = true
		}
	}
	return queued, nil
}

// Submit sends the cells that are neither done nor queued, and returns their number and the job's
// id. Where they are more than an array may hold, each task takes several.
func (s Slurm) Submit(ctx context.Context, cells []Cell) (submitted int, id string, err error) {
	limit, err := s.arrayLimit(ctx)
	if err != nil {
		return 0, "", err
	}
	queued, err := s.Queued(ctx)
	if err != nil {
		return 0, "", err
	}
	job := array{Version: storeVersion}
	for _, c := range cells {
		record, err := s.Look(c)
		if err != nil {
			return 0, "", err
		}
		if s.isDue(record, c) && !queued[record.Key] {
			job.Cells = append(job.Cells, c)
		}
	}
	job.Tasks = min(len(job.Cells), limit)
	if job.Tasks == 0 {
		return 0, "", nil
	}
	name := jobPrefix + strings.ToLower(rand.Text()[:12])
	if err := s.prepare(name, job); err != nil {
		return 0, "", err
	}
	// Slurm expands % in this name, and nothing at all if it holds a backslash.
	log := strings.ReplaceAll(s.path("slurm", name), "%", "%%") + "-%a.log"
	if strings.Contains(log, `\`) {
		log = os.DevNull
	}
	args := append([]string{"--parsable", "--output=" + log, fmt.Sprintf("--array=0-%d", job.Tasks-1)}, s.Options...)
	id, err = call(ctx, "sbatch", append(args, "--job-name="+name, s.path("slurm", name+".sh"))...)
	id, _, _ = strings.Cut(strings.TrimSpace(id), ";")
	return len(job.Cells), id, err
}

// prepare writes the job, its script, and a copy of this program: the folder is the one place that
// the nodes are known to see, and "go run" deletes its program on exit.
func (s Slurm) prepare(name string, job array) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	copied := []string{"slurm", "bin-" + digest(string(program)), "jamhunt"}
	if !exists(s.path(copied...)) {
		if err := s.write(program, copied...); err != nil {
			return err
		}
	}
	if err := os.Chmod(s.path(copied...), 0o755); err != nil {
		return err
	}
	data, err := json.Marshal(job)
	if err == nil {
		err = s.write(data, "slurm", name+".json")
	}
	if err != nil {
		return err
	}
	script := "#!/bin/sh\nexec " + shell.Join(s.path(copied...), "sweep-task", s.path("slurm", name+".json")) +
		` "$SLURM_ARRAY_TASK_ID" --workers "${SLURM_CPUS_PER_TASK:-1}"` + "\n"
	return s.write([]byte(script), "slurm", name+".sh")
}

// Wait returns once none of the cells is queued. It asks less and less often, to spare the controller.
func (s Slurm) Wait(ctx context.Context, cells []Cell, progress func(done float64)) error {
	const mostFailures = 5
	failures := 0
	for pause := 250 * time.Millisecond; ; pause = min(pause*5/4, 30*time.Second) {
		waiting, err := s.countQueued(ctx, cells)
		switch {
		case err == nil && waiting == 0:
			return nil
		case err == nil:
			failures = 0
			progress(1 - float64(waiting)/float64(len(cells)))
		default:
			failures++
			if failures == mostFailures || ctx.Err() != nil {
				return err
			}
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

func (s Slurm) countQueued(ctx context.Context, cells []Cell) (count int, err error) {
	queued, err := s.Queued(ctx)
	for _, c := range cells {
		if queued[c.Key()] {
			count++
		}
	}
	return count, err
}
