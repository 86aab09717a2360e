@if(prod)

package plain

_stage: "published"
