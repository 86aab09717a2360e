@if(!ripe)

package module

_state: "green"
