// Package preguide describes what a guide's script may hold. docs/script.md explains each field.
package preguide

#Guide: {
	Steps?: [string]: #Step
	Defs?: _
	Scenarios?: [string]: #Scenario
	Terminals?: [string]: #Terminal
	Presteps?: [...#Prestep]
	Delims?: [string, string]
	Env?: [...string]
	Networks?: [...string]
	Languages?: [...#Language]
	FilenameComment?: bool
	Image?:           string
	Inputs?: [...string]
	Fixture?:  string
	Teardown?: string
	Requires?: [...string]
	Resume?: bool
	Checks?: [...("git-clean" | #Check)]
	Timeout?:     string
	Sanitisers?:  _#sanitisers
	Comparators?: _#comparators
}

#Step: *#Command | #Upload

#Command: {
	StepType:         1
	Name?:            string
	Terminal?:        string
	InformationOnly?: bool
	Repeatable?:      bool
	Only?: [...string]
	For?: [string]: {...}
	Stmts?:             string | [...(string | #Stmt)]
	Path?:              string
	Skip?:              string
	Show?:              string
	Language?:          string
	Interrupt?:         bool
	Timeout?:           string
	Sanitisers?:        _#sanitisers
	Comparators?:       _#comparators
	Inherit?:           bool
	UnstableLineOrder?: bool
}

#Upload: {
	StepType:         2
	Name?:            string
	Terminal?:        string
	InformationOnly?: bool
	Repeatable?:      bool
	Only?: [...string]
	For?: [string]: {...}
	Target?:   string
	Source?:   string
	Path?:     string
	Language?: string
	Mode?:     string
	Renderer?: #Renderer
}

#Stmt: {
	Cmd?:      string
	ExitCode?: int | "any" | [...int]
	Input?:    string | [...#Answer]
	Until?:    string
	Retry?:    string
	Skip?:     string
	Timeout?:  string
	RandomReplace?: string | {Template: string}
	DoNotTrim?:         bool
	Sanitisers?:        _#sanitisers
	Comparators?:       _#comparators
	Inherit?:           bool
	UnstableLineOrder?: bool
}

#Answer: {
	Prompt: string
	Send:   string
}

#Check: {
	Name: string
	Cmd:  string
}

#Pattern: {
	Name?:     string
	Command?:  string
	Pattern?:  string
	LineWise?: bool
	Longest?:  bool
}

#Sanitiser: {
	#Pattern
	Replacement?: string
}

_#sanitisers: [...(string | #Sanitiser)]
_#comparators: [...(string | #Pattern)]

#Scenario: {
	Name?:        string
	Description?: string
	Env?: [...string]
	Sanitisers?:  _#sanitisers
	Comparators?: _#comparators
}

#Terminal: {
	Name?:        string
	Description?: string
	Image?:       string
	Host?:        string
	Scenarios?: [string]: #TerminalScenario
}

#TerminalScenario: {
	Image: string
}

#Language: string

#Prestep: {
	Package: string
	Path:    *"/" | string
	Args?:   _
}

#PrestepServiceConfig: [string]: #PrestepConfig

#PrestepConfig: {
	Endpoint: string
	Networks?: [...string]
	Env?: [...string]
}

#Renderer: *#RenderFull | #RenderLineRanges | #RenderDiff

#RenderFull: {
	RendererType: 1
}

#RenderLineRanges: {
	RendererType: 2
	Lines: [...[int, int]]
	Ellipsis: *"..." | string
}

#RenderDiff: {
	RendererType: 3
	Pre:          string | int
}

#StepTypeCommand:        1
#StepTypeUpload:         2
#RendererTypeFull:       1
#RendererTypeLineRanges: 2
#RendererTypeDiff:       3
