package cli

import "context"

func (inv *invocation) checkoutChange(ctx context.Context, component, change string) error {
	result, err := inv.app().CheckoutChange(ctx, component, change)
	return inv.report(result, err, func() { inv.done("At change " + change + ". To go back: git scmproj undo") })
}
