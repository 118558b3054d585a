package proc

import (
	"errors"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// start runs a process that has no terminal in a job object, which ends it with all its children when it is
// cancelled or we are killed. Call release once it has ended.
func start(cmd *exec.Cmd, foreground bool) (release func(), err error) {
	if err := checkBatch(cmd); err != nil {
		return nil, err
	}
	if foreground {
		return func() {}, cmd.Start()
	}
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	release = func() {
		// A daemon that it has left, such as git's file system monitor, lives on.
		_ = limitJob(job, 0)
		_ = windows.CloseHandle(job)
	}
	// With CREATE_NO_WINDOW there would be a hidden console, on which ssh would prompt. Suspended, the process
	// starts no child outside the job.
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.DETACHED_PROCESS | windows.CREATE_SUSPENDED}
	var isInJob atomic.Bool
	cmd.Cancel = func() error {
		if isInJob.Load() {
			return windows.TerminateJobObject(job, 1)
		}
		return cmd.Process.Kill()
	}
	if err := errors.Join(limitJob(job, windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE), cmd.Start()); cmd.Process == nil {
		release()
		return nil, err
	}
	var resumeErr error
	err = cmd.Process.WithHandle(func(process uintptr) {
		isInJob.Store(windows.AssignProcessToJobObject(job, windows.Handle(process)) == nil)
		if status, _, _ := resumeProcess.Call(process); status != 0 {
			resumeErr = windows.NTStatus(status)
		}
	})
	if err = errors.Join(err, resumeErr); err != nil {
		_, _ = cmd.Process.Kill(), cmd.Wait()
		release()
		return nil, err
	}
	return release, nil
}

// resumeProcess stands in for ResumeThread, as os/exec keeps no handle of the thread.
var resumeProcess = windows.NewLazySystemDLL("ntdll.dll").NewProc("NtResumeProcess")

func limitJob(job windows.Handle, flags uint32) error {
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = flags
	_, err := windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	return err
}

// checkBatch finds the program as Start will, which adds a missing extension.
func checkBatch(cmd *exec.Cmd) error {
	program := cmd.Path
	if !filepath.IsAbs(program) {
		program = filepath.Join(cmd.Dir, program)
	}
	if found, err := exec.LookPath(program); err == nil {
		program = found
	}
	if !IsBatch(program) {
		return nil
	}
	hasSpace := func(word string) bool { return strings.ContainsAny(word, " \t") }
	if hasSpace(cmd.Args[0]) && slices.ContainsFunc(cmd.Args[1:], hasSpace) {
		return refusal.New("cmd.exe would drop the quotes, as both "+program+" and one of its words have a space", "call it by a path with no space")
	}
	return CheckBatchWords(filepath.Base(program), cmd.Args)
}

func exitStatus(exit *exec.ExitError) int { return exit.ExitCode() }

// No process outlives its job object.
func askToEnd(int) {}
