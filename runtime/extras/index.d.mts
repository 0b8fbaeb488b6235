import '../../dist/types/runtime.js'

declare module '../../dist/types/precompile/browser/runtime.js' {
  interface Runtime {
    /** Adds Python's methods and constants to templates. It returns a function that takes them away. */
    installJinjaCompat(): () => void
  }
}
