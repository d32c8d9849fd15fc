package sweep

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	jobPrefix     = "jamhunt-"
	receiptSuffix = ".receipt"
	// otherTasks is the index of the tasks that Slurm lists as one, having never started them.
	otherTasks = -1
)

// array is a job array's cells, frozen at submission. Task i computes Shard(Cells, i, Tasks).
type array struct {
	Version int    `json:"version"`
	Tasks   int    `json:"tasks"`
	Cells   []Cell `json:"cells"`
	// Redo is the submitter's Store.Redo.
	Redo bool `json:"redo,omitempty"`
}

// receipt is what Slurm said of a job. A job without one is looked up by its name.
type receipt struct {
	ID       string `json:"id,omitempty"`
	Clusters string `json:"clusters,omitempty"`
	// Log is the user's own pattern for the tasks' logs.
	Log string `json:"log,omitempty"`
	// Over says that every task has ended, so that Slurm need not be asked again.
	Over bool `json:"over,omitempty"`
	// States outlives the controller's memory of ended tasks, which by default is five minutes.
	States map[int]taskState `json:"states,omitempty"`
}

type receiptFile struct {
	Version int `json:"version"`
	receipt
}

// slurmJob is one submission.
type slurmJob struct {
	array
	receipt
	name       string
	written    time.Time
	hasReceipt bool
	// watched says that this process saw the job under way.
	watched bool
}

// identify notes a job's id, and its cluster if Slurm named one.
func (j *slurmJob) identify(id, cluster string) {
	j.ID = id
	j.Clusters = cmp.Or(cluster, j.Clusters)
}

func (j *slurmJob) state(task int) taskState {
	return cmp.Or(j.States[task], j.States[otherTasks])
}

// loadArray reads a job's file, and returns the folder that it lies in.
func loadArray(path string) (job array, s Store, err error) {
	data, err := os.ReadFile(path)
	if err == nil && (json.Unmarshal(data, &job) != nil || job.Version != storeVersion || job.Tasks < 1) {
		err = fmt.Errorf("%s is no job of this jamhunt", path)
	}
	return job, Store{Dir: filepath.Dir(filepath.Dir(path))}, err
}

// loadJobs reads the folder's jobs, oldest first. It passes over a file that no task could run either.
func (s *Slurm) loadJobs() (jobs []*slurmJob, err error) {
	entries, err := os.ReadDir(s.path("slurm"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		name, isJSON := strings.CutSuffix(entry.Name(), ".json")
		info, err := entry.Info()
		if err != nil || !isJSON || !strings.HasPrefix(name, jobPrefix) {
			continue
		}
		if cells, _, err := loadArray(s.path("slurm", entry.Name())); err == nil {
			job := &slurmJob{array: cells, name: name, written: info.ModTime()}
			job.receipt, job.hasReceipt = s.loadReceipt(name)
			jobs = append(jobs, job)
		}
	}
	slices.SortStableFunc(jobs, func(a, b *slurmJob) int { return a.written.Compare(b.written) })
	return jobs, err
}

func (s *Slurm) loadReceipt(name string) (_ receipt, ok bool) {
	var stored receiptFile
	data, err := os.ReadFile(s.path("slurm", name+receiptSuffix))
	if err != nil || json.Unmarshal(data, &stored) != nil || stored.Version != storeVersion {
		return receipt{}, false
	}
	return stored.receipt, true
}

// discard removes the files of a job that Slurm did not take.
func (s *Slurm) discard(job *slurmJob) {
	for _, suffix := range []string{".json", ".sh", receiptSuffix} {
		_ = os.Remove(s.path("slurm", job.name+suffix)) // one that stays is only looked for in vain
	}
}

func (s *Slurm) saveReceipt(job *slurmJob) error {
	data, err := json.Marshal(receiptFile{storeVersion, job.receipt})
	if err != nil {
		return err
	}
	return s.write(data, "slurm", job.name+receiptSuffix)
}
