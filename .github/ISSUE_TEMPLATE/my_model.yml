name: My model
description: Tell us that your display works, or what it lacks or gets wrong.
title: "Model: "
labels: [model]
body:
  - type: input
    id: model
    attributes:
      label: Display model
      description: As on the label at the back.
      placeholder: M3203C-BA
    validations:
      required: true
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Leave the display on for five minutes and try its controls. Then open its device page under
        Settings > Devices & services > LG RS-232 Displays, choose **Download diagnostics** and drop
        the file here. It lists what the display answered and refused; serial numbers, MAC addresses
        and keys are left out.
    validations:
      required: true
  - type: textarea
    id: behaviour
    attributes:
      label: What works, and what is missing or wrong?
      description: For a wrong input or setting, give its name on the display and in Home Assistant.
    validations:
      required: true
  - type: input
    id: manual
    attributes:
      label: Manual
      description: A link to the manual with the RS-232 commands, if you have one.
