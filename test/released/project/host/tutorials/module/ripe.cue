@if(ripe)

package module

_state: "ripe"
