package yard

import (
	"errors"
	"maps"
	"path/filepath"
	"regexp"
	"testing"
)

func TestSeriesSavesPastAFailureAndResumes(t *testing.T) {
	s, rows := &Series{Data: filepath.Join(t.TempDir(), "data.json")}, map[string]int{}
	if err := s.Load(&rows); err != nil {
		t.Fatal(err)
	}
	for i, name := range []string{"a", "broken", "b"} {
		err := s.Take(t.Context(), name, rows, func() (string, error) {
			if name == "broken" {
				return "", errors.New("no such peer")
			}
			rows[name] = i
			return "", nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	var saved map[string]int
	if err := s.Load(&saved); err != nil || !maps.Equal(saved, map[string]int{"a": 0, "b": 2}) || len(s.failures) != 1 {
		t.Errorf("saved %v with failures %v: %v", saved, s.failures, err)
	}
	if s.only = regexp.MustCompile("^b"); s.Wants("a", false) || s.Wants("b", true) || !s.Wants("broken", false) {
		t.Error("the wrong measurements are wanted")
	}
}

func TestDecadesStayOnTheAxis(t *testing.T) {
	if ticks := Decades(0.0005, 2.4); len(ticks) != 4 || ticks[0].Label != "0.001" || ticks[3].Label != "1" {
		t.Errorf("ticks %v", ticks)
	}
}
