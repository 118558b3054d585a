package cli

import (
	"context"
	"errors"
)

func (a *app) resolveSnapshot(context.Context) error { return errors.ErrUnsupported }
