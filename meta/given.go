package meta

import "slices"

// NewConfig returns the Config of a project whose components come from elsewhere, such as another tool's manifest.
// It makes the checks of CheckComponents. file is only used in positions.
func NewConfig(file string, components []Component) (*Config, error) {
	if err := CheckComponents(components); err != nil {
		return nil, err
	}
	return &Config{file: file, given: append([]Component{}, components...)}, nil
}

func (l *loader) componentsGiven(given []Component) ([]Component, error) {
	components := slices.Clone(given)
	for i := range components {
		c := &components[i]
		if !c.Personal {
			c.SharedURL = c.URL
		}
		if err := l.override(c); err != nil {
			return nil, err
		}
	}
	return components, nil
}
