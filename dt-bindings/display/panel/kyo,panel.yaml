# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/kyo,panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Kyocera TFT and colour STN panels, and others like them

maintainers:
  - kyocera-panels developers <kyocera-panels@example.org>

description:
  These panels must be powered on in the order VDD, signals, VLCD, VCONT, DISP,
  backlight, and powered off in the reverse order. VDD is the logic supply, VLCD
  the bias supply, VCONT the contrast voltage, and DISP the input that enables
  the display. A TFT has no VLCD or VCONT. The board should be able to keep the
  signals away from the panel while VDD is off, either with a buffer that has an
  output enable or with the pinctrl states. The node of a generic panel also
  gives the limits from the panel's datasheet.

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
    description: The logic supply, VDD.

  kyo,bus-enable-gpios:
    description: The output enable of a buffer on all the signal lines.
    maxItems: 1

  kyo,power-fail-gpios:
    description:
      An input that is active while the board's supply is about to fail. The
      GPIO must be able to interrupt on both edges.
    maxItems: 1

  pinctrl-names:
    description:
      The "default" state holds the signal pins low, and the "active" state
      gives them to the display controller. If the boot loader shows a picture,
      add an empty "init" state, which leaves the pins as they are until the
      driver has powered the panel off.
    minItems: 1
    items:
      - const: default
      - const: active
      - const: init

  enable-gpios:
    description: The DISP input, or a generic TFT's standby pin.
    maxItems: 1

  reset-gpios:
    description:
      A generic TFT's reset input. It is released after VDD has risen and before
      the signals start.
    maxItems: 1

  vcont-supply:
    description: An adjustable or fixed regulator that makes VCONT.

  pwms:
    description: A PWM that makes VCONT through an RC filter.
    maxItems: 1

  io-channels:
    description:
      A DAC that makes VCONT, a sensor of the panel's temperature, or both.
    minItems: 1
    maxItems: 2

  io-channel-names:
    minItems: 1
    maxItems: 2
    items:
      enum: [vcont, temperature]

  kyo,vcont-microvolt:
    description:
      The initial VCONT. With a temperature table, it is VCONT at 25 degrees
      Celsius. The default is the table's value, or without a table the
      datasheet's typical VCONT. If VLCD sets the contrast, this property and
      the table hold values of VLCD, with their sign.

  kyo,vcont-full-scale-microvolt:
    description:
      The output of the PWM's filter at a duty cycle of 100 per cent. With
      kyo,vlcd-scale-microvolt it applies to any kind of source, and is the
      source's voltage at which VLCD has the second value of that property.
    minimum: 800000
    maximum: 5500000
    default: 3300000

  kyo,vcont-temperature-table:
    description:
      Pairs of a temperature and the VCONT for it, in order of rising
      temperature.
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
    description:
      The name of the thermal zone that measures the panel's temperature.
    $ref: /schemas/types.yaml#/definitions/string

  kyo,temperature-poll-ms:
    description: How often the temperature is read while the panel is on.
    minimum: 100
    maximum: 60000
    default: 2000

  kyo,disp-rest-ms:
    description: The minimum time from DISP going low to DISP going high again.
    maximum: 10000

  kyo,alternate-bytes:
    description:
      The odd and even data buses carry alternate bytes, and not alternate dots.
    type: boolean

  kyo,bus-format:
    description: How the controller lays the colours on its pins.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb565, rgb565-cpadhi, rgb666, rgb666-cpadhi, rgb888, bgr666, bgr666-cpadhi, bgr888]
    default: rgb666

  kyo,pixelclk-active:
    description:
      The edge of the pixel clock on which the controller drives the data and
      the syncs, 1 for rising and 0 for falling. It takes the place of
      pixelclk-active and syncclk-active in panel-timing, and needs no such node.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]

  kyo,rl-gpios:
    description:
      The R/L input, which selects the horizontal scan direction. An active GPIO
      must mean a high level at the panel.
    maxItems: 1

  kyo,ud-gpios:
    description:
      The U/D input, which selects the vertical scan direction. An active GPIO
      must mean a high level at the panel.
    maxItems: 1

  kyo,vq-gpios:
    description:
      The V/Q input, which the driver sets high. An active GPIO must mean a high
      level at the panel.
    maxItems: 1

  flip-horizontal:
    description: Mirror the picture left to right.
    type: boolean

  flip-vertical:
    description: Mirror the picture top to bottom.
    type: boolean

  kyo,vdd-range-microvolt:
    description:
      The minimum and maximum VDD of a generic panel. The defaults are 3.0 and
      5.5 V.
    minItems: 2
    maxItems: 2

  kyo,stn-bus:
    description:
      The panel's data bus, which determines the dots that one pulse of the
      shift clock CP transfers. The data line with the highest number carries
      the leftmost dot.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [mono-1, mono-2, mono-4, mono-8, mono-dual-1, mono-dual-4, color-8,
           color-odd-even-16, color-dual-8]

  kyo,resolution:
    description: The panel's width and height, in pixels.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 2
    items:
      minimum: 8
      maximum: 2048

  kyo,frame-rate-hz:
    description: The minimum, typical and maximum frame rate.
    minItems: 3
    maxItems: 3

  kyo,cp-max-hz:
    description: The maximum frequency of the shift clock CP.
    minimum: 100000
    maximum: 50000000

  kyo,cp-min-hz:
    description: The minimum frequency of the shift clock CP.
    default: 0

  kyo,idle-lines:
    description:
      The number of LOAD pulses that the panel needs after its last row.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 64
    default: 0

  kyo,constant-load:
    description: LOAD must keep its period between frames too.
    type: boolean

  kyo,data-active-low:
    description: A low data bit makes a bright dot.
    type: boolean

  kyo,vcont-range-microvolt:
    description:
      The minimum, typical and maximum VCONT. A generic panel requires this if
      its node has a source of VCONT.
    minItems: 3
    maxItems: 3

  kyo,operating-range-celsius:
    description:
      The minimum and maximum operating temperature. The defaults are 0 and 50.
      The driver warns if the panel is outside this range.
    minItems: 2
    maxItems: 2

  vlcd-supply:
    description: The bias supply, VLCD or VEE, which may be negative.

  kyo,vlcd-range-microvolt:
    description:
      The minimum, typical and maximum VLCD, with their signs. With this
      property, VLCD sets the contrast. It is adjusted through vcont-supply,
      pwms or io-channels, whose output is set before VLCD is switched on. If
      the node has none of those, the voltage of vlcd-supply itself is set, to
      VLCD without its sign.
    minItems: 3
    maxItems: 3

  kyo,vlcd-scale-microvolt:
    description:
      Two values of VLCD, with their signs. The first applies when the source
      that adjusts VLCD gives 0 V, and the second when it gives
      kyo,vcont-full-scale-microvolt.
    minItems: 2
    maxItems: 2

  kyo,no-disp:
    description:
      The panel has no DISP input. Its last supply is then treated as DISP would
      be.
    type: boolean

  kyo,own-bias:
    description: The panel makes its own drive voltage, and needs neither VLCD nor VCONT.
    type: boolean

patternProperties:
  "^kyo,(cp-(cycle|pulse)|data-(setup|hold)|load-(high|low|cycle|gap)|frm-(setup|hold))-ns$":
    description:
      The minimum times from the datasheet's table of switching characteristics.
      CP's cycle defaults to the period of kyo,cp-max-hz. CP's pulse and the
      data's set-up and hold times default to half of that period. LOAD's low
      time defaults to 2000, LOAD's cycle to 2500, and the other times to 250.
    maximum: 50000

  "^kyo,(vdd|reset|signals|vlcd|vcont|disp)-on-delay-ms$":
    description:
      The time to wait after that step of the power sequence has been switched
      on. The default is 20. The last wait before the backlight defaults to 50
      instead, and lasts at least two frames.
    minimum: 1
    maximum: 1000

  "^kyo,(backlight|disp|vcont|vlcd|signals|reset)-off-delay-ms$":
    description:
      The time to wait after that step of the power sequence has been switched
      off. The default is 20.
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
        kyo,pixelclk-active: false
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
