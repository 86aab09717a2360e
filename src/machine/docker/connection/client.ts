// The build replaces this module with a bundle of dockerode, so that users need not install what only its SSH and
// BuildKit support depend on. Import dockerode's values from here alone.
export { default } from 'dockerode'
