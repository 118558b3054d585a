package parallel

import "sync"

// A Memo does the work for each key once, however many goroutines ask. The zero Memo is ready to use.
type Memo[Key comparable, Value any] struct {
	mutex   sync.Mutex
	results map[Key]func() (Value, error)
}

// Get returns what work gave for key, calling it if this is the first time.
func (m *Memo[Key, Value]) Get(key Key, work func() (Value, error)) (Value, error) {
	m.mutex.Lock()
	result, ok := m.results[key]
	if !ok {
		if m.results == nil {
			m.results = map[Key]func() (Value, error){}
		}
		result = sync.OnceValues(work)
		m.results[key] = result
	}
	m.mutex.Unlock()
	return result()
}

// Has reports whether key was ever asked for.
func (m *Memo[Key, Value]) Has(key Key) bool {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.results[key] != nil
}
