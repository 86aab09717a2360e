@if(!prod)

package plain

_prod:  *"unset" | string @tag(prod)
_stage: "draft \(_prod)"
