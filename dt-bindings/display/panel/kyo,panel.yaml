# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera TFT and colour STN panels, and others like them

maintainers:
  - kyocera-panels developers <kyocera-panels@example.org>

description:
  These panels must get VDD, signals, VLCD, VCONT, DISP and backlight in that
  order, and lose them in the reverse. A TFT has no VLCD or VCONT. The
  board should give a way to hold the signals back, which is a buffer with an
  output enable, or the pin states. A generic panel's node also holds the
  figures of its datasheet.

properties:
  compatible:
    enum:
      - kyo,generic-stn
      - kyo,generic-tft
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

  kyo,power-fail-gpios:
    description:
      An input that is active while the supply is about to fail. It must
      interrupt on both edges.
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
    description: DISP, or a generic TFT's standby pin.
    maxItems: 1

  reset-gpios:
    description: A generic TFT's reset, which ends after VDD and before the signals.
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
      the table's value, or else the datasheet's typical one. Where VLCD sets
      the contrast, this and the table are values of VLCD, signed.

  kyo,vcont-full-scale-microvolt:
    description:
      What the filter gives at a duty cycle of 100 per cent; or the voltage of
      any source at which VLCD has the second value of its scale.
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
          minimum: -50000000
          maximum: 50000000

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
    enum: [rgb565, rgb565-cpadhi, rgb666, rgb666-cpadhi, rgb888, bgr666, bgr666-cpadhi, bgr888]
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

  kyo,vdd-range-microvolt:
    description: The least and the most VDD of a generic panel; 3.0 and 5.5 V.
    minItems: 2
    maxItems: 2

  kyo,stn-bus:
    description: What one CP pulse shifts in. The highest line has the leftmost dot.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [mono-1, mono-2, mono-4, mono-8, mono-dual-1, mono-dual-4, color-8,
           color-odd-even-16, color-dual-8]

  kyo,resolution:
    description: Width and height, in pixels.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 2
    items:
      minimum: 8
      maximum: 2048

  kyo,frame-rate-hz:
    description: Least, typical and most.
    minItems: 3
    maxItems: 3

  kyo,cp-max-hz:
    description: The fastest CP.
    minimum: 100000
    maximum: 50000000

  kyo,cp-min-hz:
    description: The slowest CP.
    default: 0

  kyo,idle-lines:
    description: LOAD pulses that the panel needs after its last row.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 64
    default: 0

  kyo,constant-load:
    description: LOAD must keep its period also between frames.
    type: boolean

  kyo,data-active-low:
    description: A low bit is a bright dot.
    type: boolean

  kyo,vcont-range-microvolt:
    description: Least, typical and most; required with a source of VCONT.
    minItems: 3
    maxItems: 3

  kyo,operating-range-celsius:
    description: Least and most; 0 and 50. Outside it the driver warns.
    minItems: 2
    maxItems: 2

  vlcd-supply:
    description: The bias supply, VLCD or VEE, which may be negative.

  kyo,vlcd-range-microvolt:
    description:
      Least, typical and most, signed. With it VLCD sets the contrast. Its level
      comes from vcont-supply, pwms or io-channels, and is set before VLCD is
      switched on. Without those, vlcd-supply itself is set, without the sign.
    minItems: 3
    maxItems: 3

  kyo,vlcd-scale-microvolt:
    description: VLCD with the source of its level at 0 V, and at full scale; signed.
    minItems: 2
    maxItems: 2

  kyo,no-disp:
    description: The panel has no DISP input. The last supply takes over its duties.
    type: boolean

  kyo,own-bias:
    description: The panel makes its own drive voltage, and needs neither VLCD nor VCONT.
    type: boolean

patternProperties:
  "^kyo,(cp-(cycle|pulse)|data-(setup|hold)|load-(high|low|cycle|gap)|frm-(setup|hold))-ns$":
    description:
      The least times of the switching table. CP's cycle defaults to that of
      kyo,cp-max-hz, and its pulse and the data's times to half of that; LOAD's
      low time to 2000, its cycle to 2500, and the rest to 250.
    maximum: 50000

  "^kyo,(vdd|reset|signals|vlcd|vcont|disp)-on-delay-ms$":
    description: The wait after that step rises.
    minimum: 1
    maximum: 1000

  "^kyo,(backlight|disp|vcont|vlcd|signals|reset)-off-delay-ms$":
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
  kyo,vlcd-range-microvolt: [vlcd-supply]
  kyo,vlcd-scale-microvolt: ["kyo,vlcd-range-microvolt"]

allOf:
  - $ref: panel-common.yaml#

  - if:
      properties:
        compatible:
          contains:
            enum:
              - kyo,generic-tft
              - kyo,tcg057vg1ac-g50
              - kyo,tcg062hv1ae-g00
    then:
      properties:
        io-channels: false
        pwms: false
        vcont-supply: false
      patternProperties:
        "^kyo,(vcont|disp-rest|thermal|temperature)-": false
    else:
      properties:
        flip-horizontal: false
        flip-vertical: false
        kyo,bus-format: false
      patternProperties:
        "^kyo,(rl|ud|vq)-gpios$": false
      oneOf:
        - required: [enable-gpios]
        - required: ["kyo,no-disp"]

  - if:
      properties:
        compatible:
          contains:
            pattern: "^kyo,tcg"
    then:
      properties:
        kyo,vdd-on-delay-ms:
          maximum: 45
        kyo,signals-off-delay-ms:
          maximum: 950
        enable-gpios: false
      patternProperties:
        "^kyo,disp-": false

  - if:
      required:
        - kyo,vcont-full-scale-microvolt
    then:
      anyOf:
        - required: [pwms]
        - required: ["kyo,vlcd-scale-microvolt"]

  - if:
      properties:
        compatible:
          contains:
            const: kyo,generic-stn
    then:
      required:
        - kyo,cp-max-hz
        - kyo,frame-rate-hz
        - kyo,resolution
        - kyo,stn-bus
      anyOf:
        - required: [vlcd-supply]
        - required: ["kyo,vcont-range-microvolt"]
        - required: ["kyo,own-bias"]
    else:
      properties:
        vlcd-supply: false
      patternProperties:
        "^kyo,(stn-bus|resolution|idle-lines|constant-load|no-disp|own-bias|vcont-range-.*)$": false
        "^kyo,(frame|cp|data|load|frm|operating|vlcd)-": false

  - if:
      properties:
        compatible:
          contains:
            const: kyo,generic-tft
    then:
      required:
        - height-mm
        - panel-timing
        - width-mm
    else:
      patternProperties:
        "^(kyo,)?reset-": false

  - if:
      anyOf:
        - required: ["kyo,vcont-range-microvolt"]
        - properties:
            compatible:
              contains:
                pattern: "^kyo,k"
    then:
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
            pattern: "^kyo,[kt]"
    then:
      properties:
        kyo,vdd-range-microvolt: false
        kyo,vcont-microvolt:
          minimum: 800000
          maximum: 2800000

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
          enum:
            - kyo,generic-stn
            - kyo,kcb060vg1cb-a02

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
