package screen

import (
	"fmt"
	"math"
	"strings"

	"tsuji/analysis"
)

// maxStretches bounds a Ledger's memory for each fault. Counting goes on beyond it.
const maxStretches = 100

// A Ledger records what became of one station's windows.
type Ledger struct {
	Station string

	counts    [Gap + 1]int
	stretches [Gap + 1][]analysis.Stretch
	start     float64
	latest    Fault
}

// Note records the verdict on the window that spans the given seconds.
func (l *Ledger) Note(v Verdict, from, to float64) {
	from, to = math.Round(from*1e3)/1e3, math.Round(to*1e3)/1e3
	if l.total() == 0 {
		l.start = from
	}
	if v.Recant {
		earlier := l.total()
		*l = Ledger{Station: l.Station, start: l.start}
		l.counts[Clipped], from = earlier, l.start
	}
	l.counts[v.Fault]++
	l.latest = v.Fault
	if v.Fault == None {
		return
	}
	list := l.stretches[v.Fault]
	if n := len(list); n > 0 && from <= list[n-1].To {
		list[n-1].To = to
	} else if n < maxStretches {
		l.stretches[v.Fault] = append(list, analysis.Stretch{Station: l.Station, Reason: v.Fault.String(), From: from, To: to})
	}
}

func (l *Ledger) total() (n int) {
	for _, count := range l.counts {
		n += count
	}
	return n
}

// State returns the fault of the latest window, or "ok".
func (l *Ledger) State() string {
	if l.latest == None {
		return "ok"
	}
	return l.latest.String()
}

// Windows returns how many windows were kept and rejected.
func (l *Ledger) Windows() analysis.Windows {
	return analysis.Windows{Kept: l.counts[None], Rejected: l.total() - l.counts[None]}
}

// Report adds what was left out to a result's lists. Transients are ordinary,
// and become a finding only when they cost a third of the record.
func (l *Ledger) Report(findings *analysis.Findings, rejected *[]analysis.Stretch) {
	for fault := Gap; fault > None; fault-- {
		*rejected = append(*rejected, l.stretches[fault]...)
		count := l.counts[fault]
		if count == 0 {
			continue
		}
		when, share := describe(l.stretches[fault]), fmt.Sprintf("%d of %d windows are left out", count, l.total())
		switch fault {
		case Gap:
			findings.Add("gap", "%s lacks samples %s; %s.", l.Station, when, share).Station = l.Station
		case Dead:
			findings.Add("dead_channel", "%s gave no signal %s; %s. Check its cable and plug.", l.Station, when, share).Station = l.Station
		case Clipped:
			findings.Add("clipped", "%s was clipped or sat on a rail %s; %s. Let it settle after planting, or lower its gain.", l.Station, when, share).Station = l.Station
		default:
			if 3*count > l.total() {
				findings.Add("transients", "%s is often disturbed; %s. Keep people and cables still around it, or record longer.", l.Station, share).Station = l.Station
			}
		}
	}
}

func describe(stretches []analysis.Stretch) string {
	var parts []string
	for _, s := range stretches[:min(len(stretches), 3)] {
		parts = append(parts, fmt.Sprintf("from %.0f to %.0f s", s.From, s.To))
	}
	if len(stretches) > 3 {
		parts = append(parts, "and later")
	}
	return strings.Join(parts, ", ")
}
