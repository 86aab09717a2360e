This is not CUE {
