package catalogue

import (
	"errors"
	"io/fs"
	"syscall"
)

// Causes that the operating system names. [Explain] recognises them by their values.
type (
	noSpace            struct{ wording }
	readOnlyDisk       struct{ wording }
	inputOutput        struct{ wording }
	noPermission       struct{ wording }
	connectionRefused  struct{ wording }
	networkUnreachable struct{ wording }
	timedOut           struct{ wording }
	notFound           struct{ wording }
	notThere           struct{ wording } // as Go words it
)

const notFoundJapanese = "ファイルまたはフォルダーが見つかりません。"

var _ = []Entry{
	enter(Entry{Code: "no_space", Topic: Errors, Meaning: "A write failed because the disk has no room."},
		worded[noSpace]("no space left on device", "ディスクに空きがありません。")),
	enter(Entry{Code: "read_only_disk", Topic: Errors, Meaning: "The disk takes no writes, as when a card is failing."},
		worded[readOnlyDisk]("read-only file system", "ディスクが読み取り専用になっています。カードの故障が考えられます。")),
	enter(Entry{Code: "input_output", Topic: Errors, Meaning: "A disk or a device could not be read or written."},
		worded[inputOutput]("input/output error", "ディスクまたは機器の読み書きに失敗しました。カードと接続を確認してください。")),
	enter(Entry{Code: "no_permission", Topic: Errors, Meaning: "The user may not use a file or a device."},
		worded[noPermission]("permission denied", "アクセス権がありません。")),
	enter(Entry{Code: "connection_refused", Topic: Errors, Meaning: "The server refuses the connection."},
		worded[connectionRefused]("connection refused", "サーバーが接続を受け付けません。")),
	enter(Entry{Code: "network_unreachable", Topic: Errors, Meaning: "There is no network."},
		worded[networkUnreachable]("network is unreachable", "ネットワークに接続されていません。")),
	enter(Entry{Code: "timed_out", Topic: Errors, Meaning: "No answer came in time."},
		worded[timedOut]("i/o timeout", "通信が時間切れになりました。")),
	enter(Entry{Code: "not_found", Topic: Errors, Meaning: "A file or a folder is not there.", Brief: notFoundJapanese},
		worded[notFound]("no such file or directory", notFoundJapanese),
		worded[notThere]("file does not exist", notFoundJapanese)),
}

// systemCause returns nil if the error has none that the catalogue knows.
func systemCause(err error) Wording {
	var deadline interface{ Timeout() bool }
	switch {
	case errors.Is(err, syscall.ENOSPC):
		return noSpace{}
	case errors.Is(err, syscall.EROFS):
		return readOnlyDisk{}
	case errors.Is(err, syscall.EIO):
		return inputOutput{}
	case errors.Is(err, fs.ErrPermission):
		return noPermission{}
	case errors.Is(err, syscall.ECONNREFUSED):
		return connectionRefused{}
	case errors.Is(err, syscall.ENETUNREACH):
		return networkUnreachable{}
	case errors.As(err, &deadline) && deadline.Timeout():
		return timedOut{}
	case errors.Is(err, syscall.ENOENT):
		return notFound{}
	case errors.Is(err, fs.ErrNotExist):
		return notThere{}
	}
	return nil
}
