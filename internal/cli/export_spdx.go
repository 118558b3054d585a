package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/convert/formats"
)

// spdxFormat is no manifest, so only export takes it.
const spdxFormat formats.Format = "spdx"

type exportFormatFlag struct{ *formatFlag }

func (f exportFormatFlag) Set(name string) error {
	if strings.EqualFold(name, string(spdxFormat)) {
		*f.formatFlag = formatFlag(spdxFormat)
	} else if err := f.formatFlag.Set(name); err != nil {
		return fmt.Errorf("%w, or spdx", err)
	}
	return nil
}

func addExportFormatFlag(cmd *cobra.Command, format *formats.Format) {
	names := append(formats.Names(), string(spdxFormat))
	cmd.Flags().Var(exportFormatFlag{(*formatFlag)(format)}, "to", "the `FORMAT` to write: "+strings.Join(names, ", "))
	completeFlag(cmd, "to", names...)
}

func (inv *invocation) exportSPDX(ctx context.Context, revision string) error {
	text, err := inv.app().ExportSPDX(ctx, revision)
	if err != nil {
		return err
	}
	return showOrFail(inv, manifestDocument{spdxFormat, string(text), omissionDocuments(nil)}, func() error {
		_, err := inv.console.Data(string(text))
		return err
	})
}
