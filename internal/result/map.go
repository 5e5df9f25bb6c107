package result

import (
	"encoding/json"
	"errors"
	"fmt"
)

// A Map is a JSON object that keeps its order, such as vertex → number in the file's order.
// Values[i] belongs to Names[i].
type Map[T any] struct {
	Names  []string
	Values []T
}

// MapOf returns the map from each name to xs[i]·10^exp.
func MapOf(names []string, xs []int64, exp int) Map[Number] {
	values := make([]Number, len(xs))
	for i, x := range xs {
		values[i] = Int(x, exp)
	}
	return Map[Number]{names, values}
}

// Add appends an entry.
func (m *Map[T]) Add(name string, value T) {
	m.Names, m.Values = append(m.Names, name), append(m.Values, value)
}

// MarshalJSON writes the entries in order.
func (m Map[T]) MarshalJSON() ([]byte, error) {
	if len(m.Names) != len(m.Values) {
		return nil, fmt.Errorf("%d names have %d values", len(m.Names), len(m.Values))
	}
	out := []byte{'{'}
	for i, name := range m.Names {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(appendString(out, name), ':')
		var value []byte
		var err error
		if own, ok := any(&m.Values[i]).(json.Marshaler); ok {
			value, err = own.MarshalJSON()
		} else {
			value, err = json.Marshal(m.Values[i])
		}
		if err != nil {
			return nil, err
		}
		out = append(out, value...)
	}
	return append(out, '}'), nil
}

// UnmarshalJSON reads an object, and refuses a name that is given twice.
func (m *Map[T]) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	if !json.Valid(data) || data[0] != '{' {
		return errors.New("an object is needed, from names to values")
	}
	*m = Map[T]{Names: []string{}}
	seen := map[string]bool{}
	for key, text := range members(data) {
		name := unquote(key)
		if seen[name] {
			return fmt.Errorf("%s is given twice", key)
		}
		seen[name] = true
		var value T
		var err error
		if own, ok := any(&value).(json.Unmarshaler); ok {
			err = own.UnmarshalJSON(text)
		} else {
			err = json.Unmarshal(text, &value)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
		m.Add(name, value)
	}
	return nil
}

func appendString(out []byte, text string) []byte {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(text) // a string always encodes
			return append(out, quoted...)
		}
	}
	return append(append(append(out, '"'), text...), '"')
}
