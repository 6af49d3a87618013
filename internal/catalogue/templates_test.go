package catalogue

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"syscall"
	"testing"

	"tsuji/internal/testkit"
)

func TestTheFirstClueThatFitsAMessageIsItsMostSpecific(t *testing.T) {
	clues := Clues(Japanese)
	for err, want := range map[error]string{
		fmt.Errorf("%w: %w", Error(NotOffered{}), Error(NoSyncTarget{})): "同期先が未設定です。",
		fmt.Errorf("%w: %w", Error(BadRequest{}), syscall.ENOSPC):        "ディスクに空きがありません。",
		fmt.Errorf("%w: odd", Error(BadRequest{})):                       "送信内容を読み取れませんでした。",
		Error(SyncRunning{Folder: "data"}):                               "別の同期が実行中です。",
	} {
		i := slices.IndexFunc(clues, func(c Clue) bool { return strings.Contains(err.Error(), c.English) })
		if i < 0 || clues[i].Text != want {
			t.Errorf("%q is explained by clue %d, and not by %q", err, i, want)
		}
	}
	for _, clue := range clues {
		if clue.Text == "" || strings.ContainsAny(clue.English+clue.Text, "{}") {
			t.Errorf("%+v is empty, or has a placeholder", clue)
		}
	}
	if len(Clues(English))+len(Briefs(English))+len(Templates(English)) > 0 {
		t.Error("English needs no wording")
	}
}

func TestARedactedErrorKeepsItsCodeAndLosesItsSecret(t *testing.T) {
	inner := Error(SyncRunning{Folder: "hush"})
	err := fmt.Errorf("hush: %w", Error(RecordingFailed{Cause: errors.Join(errors.New("hush"), inner)}))
	redacted := Explain(err).Redacted(strings.NewReplacer("hush", "***").Replace)
	f := Explain(redacted.Err())
	data, err := json.Marshal(f)
	testkit.Must(t, err)
	if f.Code != "recording_failed" || strings.Contains(string(data), "hush") {
		t.Errorf("got %s", data)
	}
	testkit.Says(t, f.In(Japanese), "別の同期が実行中です。", "another sync of *** is running")
}

func TestTheSystemsOwnWordsHaveClues(t *testing.T) {
	clues := Clues(Japanese)
	for _, message := range []string{"dial tcp 127.0.0.1:22: i/o timeout", `the survey "x": file does not exist`, "open x: no such file or directory"} {
		if !slices.ContainsFunc(clues, func(c Clue) bool { return strings.Contains(message, c.English) }) {
			t.Errorf("no clue explains %q", message)
		}
	}
}
