version: "2"
run:
  build-tags: [acceptance]
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    misspell:
      locale: UK
      mode: restricted
    # Imports run one way; docs/architecture.md has the picture.
    depguard:
      rules:
        dsp:
          files: ["**/dsp/*.go", "!$test"]
          deny: [{ pkg: tsuji/, desc: dsp knows only slices }]
        analysis:
          files: ["**/analysis/*.go", "**/analysis/**/*.go", "**/synth/*.go", "!$test"]
          deny:
            - { pkg: os, desc: analysis is pure }
            - { pkg: tsuji/daq, desc: imports run one way }
            - { pkg: tsuji/waveform, desc: imports run one way }
            - { pkg: tsuji/survey, desc: imports run one way }
        waveform:
          files: ["**/waveform/*.go", "**/waveform/**/*.go", "!$test"]
          deny:
            - { pkg: tsuji/analysis, desc: imports run one way }
            - { pkg: tsuji/daq, desc: imports run one way }
            - { pkg: tsuji/survey, desc: imports run one way }
        daq:
          files: ["**/daq/*.go", "**/daq/**/*.go", "!$test"]
          deny: [{ pkg: tsuji/survey, desc: imports run one way }]
        survey:
          files: ["**/survey/*.go", "!$test"]
          deny:
            - { pkg: tsuji/webui, desc: imports run one way }
            - { pkg: tsuji/report, desc: imports run one way }
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
