# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera TFT and colour STN panels

maintainers:
  - kyocera-panels developers <kyocera-panels@example.org>

description:
  These panels must get VDD, signals, VCONT, DISP and backlight in that order,
  and lose them in the reverse. A TFT has no VCONT and no DISP. The board
  should give a way to hold the signals back, which is a buffer with an output
  enable, or the pin states.

properties:
  compatible:
    enum:
      - kyo,kcb060vg1cb-a02
      - kyo,kcg057qv1db-g00
      - kyo,khb104sv1aa-g81
      - kyo,tcg057vg1ac-g50
      - kyo,tcg062hv1ae-g00

  backlight: true
  display-timings: true
  height-mm: true
  label: true
  panel-timing: true
  port: true
  rotation: true
  width-mm: true

  power-supply:
    description: VDD.

  kyo,bus-enable-gpios:
    description: Output enable of a buffer on all the signal lines.
    maxItems: 1

  pinctrl-names:
    description:
      In "default" the signal pins are parked low; in "active" the display
      controller has them. An empty "init" leaves them to a boot loader's
      picture until the driver takes the panel down.
    minItems: 1
    items:
      - const: default
      - const: active
      - const: init

  enable-gpios:
    description: DISP.
    maxItems: 1

  vcont-supply:
    description: VCONT from a regulator, adjustable or fixed.

  pwms:
    description: VCONT from a PWM and an RC filter.
    maxItems: 1

  io-channels:
    description: VCONT from a DAC, the panel's temperature, or both.
    minItems: 1
    maxItems: 2

  io-channel-names:
    minItems: 1
    maxItems: 2
    items:
      enum: [vcont, temperature]

  kyo,vcont-microvolt:
    description:
      VCONT at start, or with a table, at 25 degrees Celsius. The default is
      the table's value, or else the datasheet's typical one.
    minimum: 800000
    maximum: 2800000

  kyo,vcont-full-scale-microvolt:
    description: What the filter gives at a duty cycle of 100 per cent.
    minimum: 800000
    maximum: 5500000
    default: 3300000

  kyo,vcont-temperature-table:
    description: VCONT against temperature, by rising temperature.
    $ref: /schemas/types.yaml#/definitions/int32-matrix
    minItems: 2
    maxItems: 32
    items:
      items:
        - description: millidegrees Celsius
        - description: microvolts
          minimum: 800000
          maximum: 2800000

  kyo,thermal-zone:
    description: The name of the thermal zone that has the panel's temperature.
    $ref: /schemas/types.yaml#/definitions/string

  kyo,temperature-poll-ms:
    description: How often the temperature is read while the panel is on.
    minimum: 100
    maximum: 60000
    default: 2000

  kyo,disp-rest-ms:
    description: The least time from DISP low to DISP high.
    maximum: 10000

  kyo,alternate-bytes:
    description: The odd and even buses take turns by bytes, and not by dots.
    type: boolean

  kyo,bus-format:
    description: How the controller lays the colours on its pins.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb565, rgb565-cpadhi, rgb666, rgb666-cpadhi, rgb888]
    default: rgb666

  kyo,rl-gpios:
    description: The R/L pin; active means high at the panel.
    maxItems: 1

  kyo,ud-gpios:
    description: The U/D pin; active means high at the panel.
    maxItems: 1

  kyo,vq-gpios:
    description: The V/Q pin; active means high at the panel.
    maxItems: 1

  flip-horizontal:
    description: Mirror the picture left to right.
    type: boolean

  flip-vertical:
    description: Mirror the picture top to bottom.
    type: boolean

patternProperties:
  "^kyo,(vdd|signals|vcont|disp)-on-delay-ms$":
    description: The wait after that step rises.
    minimum: 1
    maximum: 1000

  "^kyo,(backlight|disp|vcont|signals)-off-delay-ms$":
    description: The wait after that step falls.
    minimum: 1
    maximum: 1000

required:
  - compatible
  - port
  - power-supply

dependencies:
  flip-horizontal: ["kyo,rl-gpios"]
  flip-vertical: ["kyo,ud-gpios"]
  kyo,vcont-full-scale-microvolt: [pwms]

allOf:
  - $ref: panel-common.yaml#

  - if:
      properties:
        compatible:
          contains:
            enum:
              - kyo,tcg057vg1ac-g50
              - kyo,tcg062hv1ae-g00
    then:
      properties:
        kyo,vdd-on-delay-ms:
          maximum: 45
        kyo,signals-off-delay-ms:
          maximum: 950
        enable-gpios: false
        io-channels: false
        pwms: false
        vcont-supply: false
      patternProperties:
        "^kyo,(vcont|disp|thermal|temperature)-": false
    else:
      properties:
        flip-horizontal: false
        flip-vertical: false
        kyo,bus-format: false
      patternProperties:
        "^kyo,(rl|ud|vq)-gpios$": false
      required:
        - enable-gpios
      oneOf:
        - required: [vcont-supply]
        - required: [pwms]
        - properties:
            io-channel-names:
              contains:
                const: vcont
          required: [io-channels]

  - if:
      properties:
        compatible:
          contains:
            const: kyo,kcg057qv1db-g00
    then:
      properties:
        kyo,vcont-microvolt:
          minimum: 1200000
          maximum: 2400000

  - if:
      properties:
        compatible:
          contains:
            const: kyo,khb104sv1aa-g81
    then:
      properties:
        kyo,disp-rest-ms:
          minimum: 500

  - if:
      required:
        - kyo,alternate-bytes
    then:
      properties:
        compatible:
          const: kyo,kcb060vg1cb-a02

  - if:
      required:
        - kyo,vcont-temperature-table
    then:
      oneOf:
        - required: ["kyo,thermal-zone"]
        - properties:
            io-channel-names:
              contains:
                const: temperature
          required: [io-channel-names]

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "kyo,kcg057qv1db-g00";
        power-supply = <&panel_vdd>;
        enable-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
        kyo,bus-enable-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
        vcont-supply = <&panel_vcont>;
        kyo,thermal-zone = "panel";
        kyo,vcont-temperature-table = <0 1650000>, <50000 1950000>;
        backlight = <&backlight>;

        port {
            endpoint {
                remote-endpoint = <&stn_output>;
            };
        };
    };
