package catalogue

import (
	"encoding/json"
	"math"
	"reflect"
	"strconv"
	"strings"
	"unicode"
)

// A Finding is a wording as data. It converts to and from analysis.Finding, which describes the fields.
type Finding struct {
	Code       string     `json:"code"`
	Message    string     `json:"message"`
	Station    string     `json:"station,omitempty"`
	Value      float64    `json:"value,omitempty"`
	Setup      int        `json:"setup,omitempty"`
	Wording    string     `json:"wording,omitempty"`
	Parameters Parameters `json:"parameters,omitzero"`
}

// New returns the finding that a wording describes.
func New(w Wording) Finding {
	fields := reflect.ValueOf(w)
	name := snakeCase(fields.Type().Name())
	t, ok := templates[name]
	if !ok {
		panic("the wording " + name + " is in no entry")
	}
	f := Finding{Code: t.code, Wording: name}
	parameters := map[string]any{}
	for field, value := range fields.Fields() {
		switch {
		case field.Anonymous:
		case field.Name == "Station":
			f.Station = value.String()
		case field.Name == "Value":
			f.Value = number(value)
		default:
			parameters[snakeCase(field.Name)] = parameter(value)
		}
	}
	f.Parameters = newParameters(parameters)
	f.Message, _ = f.fill(t.english, English) // a test holds each template to its struct
	return f
}

func number(v reflect.Value) float64 { return v.Convert(reflect.TypeFor[float64]()).Float() }

// parameter returns a field as JSON can hold it: a string, a finite number, or the finding that explains an error.
func parameter(v reflect.Value) any {
	switch v.Kind() {
	case reflect.String:
		return v.String()
	case reflect.Interface:
		if err, ok := reflect.TypeAssert[error](v); ok {
			return Explain(err)
		}
		return ""
	}
	x := number(v)
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return x
}

// InSetup returns the finding as a result of several set-ups gives it: with the
// number of its own, counted from 1, which the message then names too.
func (f Finding) InSetup(setup int) Finding {
	f.Setup = setup
	f.Message = setupPrefix(English, setup) + f.Message
	return f
}

// WithoutFolder returns the finding with a folder taken off the front of the paths that it names.
func (f Finding) WithoutFolder(prefix string) Finding {
	quoted, _ := json.Marshal(prefix) // a string always has a JSON form
	f.Message = strings.ReplaceAll(f.Message, prefix, "")
	f.Parameters.object = strings.ReplaceAll(f.Parameters.object, string(quoted[1:len(quoted)-1]), "")
	return f
}

// Parameters are a finding's named values, as a JSON object. They are kept as
// text, so that findings can be compared with ==.
type Parameters struct{ object string }

func newParameters(values map[string]any) Parameters {
	if len(values) == 0 {
		return Parameters{}
	}
	object, _ := json.Marshal(values) // they are strings, finite numbers and findings
	return Parameters{string(object)}
}

// MarshalJSON implements [json.Marshaler].
func (p Parameters) MarshalJSON() ([]byte, error) {
	if p.object == "" {
		return []byte("{}"), nil
	}
	return []byte(p.object), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (p *Parameters) UnmarshalJSON(data []byte) error {
	var raw map[string]json.RawMessage
	if err := json.Unmarshal(data, &raw); err != nil {
		return err
	}
	values := map[string]any{}
	for name, value := range raw {
		values[name] = value
	}
	*p = newParameters(values)
	return nil
}

// values returns each parameter as a string, a float64 or a Finding.
func (p Parameters) values() map[string]any {
	var raw map[string]json.RawMessage
	_ = json.Unmarshal([]byte(p.object), &raw) // it is an object, or empty
	values := map[string]any{}
	for name, text := range raw {
		var cause Finding
		var plain any
		if json.Unmarshal(text, &cause) == nil {
			values[name] = cause
		} else if json.Unmarshal(text, &plain) == nil {
			values[name] = plain
		}
	}
	return values
}

// snakeCase turns NoHVPeak into no_hv_peak.
func snakeCase(name string) string {
	var snake strings.Builder
	letters := []rune(name)
	for i, letter := range letters {
		if i > 0 && unicode.IsUpper(letter) {
			afterWord := !unicode.IsUpper(letters[i-1])
			beginsWord := i+1 < len(letters) && unicode.IsLower(letters[i+1])
			if afterWord || beginsWord {
				snake.WriteByte('_')
			}
		}
		snake.WriteRune(unicode.ToLower(letter))
	}
	return snake.String()
}
