// The system's Chromium, for the tests and the benchmark.
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const onPath = (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name))

export const executablePath = [
  process.env.CHROMIUM ?? '',
  ...['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath),
].find(existsSync)

export const launchChromium = () =>
  chromium.launch({ executablePath, args: ['--disable-background-networking'] })
