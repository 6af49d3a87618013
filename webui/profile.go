package webui

import (
	"net/http"

	"tsuji/survey/profile"
	"tsuji/survey/storage"
)

// An inversion is a survey's profile, or how the work on it stands.
type inversion struct {
	profile.Status
	// Possible is false if the survey has no curve to invert.
	Possible bool `json:"possible"`
	// Profile is nil unless it is that of the survey's present result.
	Profile *profile.Profile `json:"profile"`
	// Outdated is set if the Profile is from an earlier method, and so has no part in the headline.
	Outdated bool `json:"outdated,omitempty"`
}

func init() {
	addJSON("GET", "/surveys/{folder}/profile", api.inversion)
	addJSON("POST", "/surveys/{folder}/profile", api.invert)
	addJSON("DELETE", "/surveys/{folder}/profile", api.cancelInversion)
}

func (a api) inversion(r *http.Request) (any, error) {
	dir, err := a.surveyDir(r.PathValue("folder"))
	if err != nil {
		return nil, err
	}
	// The state is read first, so that a profile that has just been finished is not missed.
	reply := inversion{Status: profile.Status{State: profile.Idle}, Possible: true}
	if a.Profiles != nil {
		reply.Status = a.Profiles.Status(dir)
	}
	if reply.State == profile.Queued || reply.State == profile.Running {
		return reply, nil // the page asks often meanwhile, and a result is slow to read
	}
	_, result, err := a.unit.Open(r.PathValue("folder"))
	if err != nil {
		return nil, err
	}
	reply.Possible, reply.Profile = profile.Possible(result), profile.Stored(dir, result)
	reply.Outdated = reply.Profile != nil && reply.Profile.Outdated()
	return reply, nil
}

func (a api) invert(r *http.Request) (any, error) {
	switch s, result, err := a.unit.Open(r.PathValue("folder")); {
	case err != nil:
		return nil, err
	case a.Profiles == nil:
		return nil, errNotOffered
	case s.State == storage.Recording:
		return nil, storage.ErrBusy
	case !profile.Possible(result):
		return nil, profile.ErrNoCurve
	default:
		a.Profiles.Queue(s.Dir)
		return a.inversion(r)
	}
}

func (a api) cancelInversion(r *http.Request) (any, error) {
	if dir, err := a.unit.Dir(r.PathValue("folder")); err == nil && a.Profiles != nil {
		a.Profiles.Cancel(dir)
	}
	return a.inversion(r)
}
