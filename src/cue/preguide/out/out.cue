// Package out names the parts of a guide's recorded output. Its definitions accept any field.
package out

#Guide: {...}
#GuideOutput: {...}
#Step: {...}
#Command: {StepType: 1, ...}
#Upload: {StepType: 2, ...}
#Stmt: {...}
#Answer: {...}
#Check: {...}
#Pattern: {...}
#Sanitiser: {...}
#Scenario: {...}
#Terminal: {...}
#TerminalScenario: {...}
#Language: string
#Prestep: {Path: *"/" | _, ...}
#PrestepServiceConfig: {...}
#PrestepConfig: {...}
#Renderer: {...}
#RenderFull: {RendererType: 1, ...}
#RenderLineRanges: {RendererType: 2, ...}
#RenderDiff: {RendererType: 3, ...}

#StepTypeCommand:        1
#StepTypeUpload:         2
#RendererTypeFull:       1
#RendererTypeLineRanges: 2
#RendererTypeDiff:       3
