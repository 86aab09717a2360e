package out

import "strings"

Steps: _
Defs: crop: strings.TrimSpace(Steps.tags.Stmts[0].Output)
