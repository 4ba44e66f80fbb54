# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/bridge/kyo,stn-dpi.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: An STN panel wired to a parallel RGB port

maintainers:
  - kyocera-panels developers <kyocera-panels@example.org>

description:
  This node describes an STN panel whose inputs are wired to the colour lines of
  a parallel RGB port, so that software can make the panel's signals as pixel
  bits. The inputs are the data lines, the shift clock CP, the row latch LOAD,
  the frame marker FRM, and M if the panel does not reverse its drive polarity
  by itself. A colour line is called a lane, and its number is the position of
  its bit in the pixel 0xRRGGBB. Any input may use any lane, but no lane may be
  used twice.

properties:
  compatible:
    const: kyo,stn-dpi

  kyo,data-lanes:
    description:
      The lanes of the panel's data lines. For a colour panel, list D0 to D7;
      with dual scan, HD0 to HD7 and then LD0 to LD7; and with odd and even
      buses, OD0 to OD7 and then ED0 to ED7. For a mono panel, list its one,
      two, four or eight lines from D0 upwards; with dual scan, list those of
      the upper half and then those of the lower half.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    oneOf:
      - minItems: 1
        maxItems: 2
        items:
          maximum: 23
      - minItems: 4
        maxItems: 4
        items:
          maximum: 23
      - minItems: 8
        maxItems: 8
        items:
          maximum: 23
      - minItems: 16
        maxItems: 16
        items:
          maximum: 23

  kyo,bus-format:
    description:
      The bus format of the RGB port. A format of fewer than 24 bits has no pins
      for the low bits of each colour, so those lanes cannot be used.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb565, rgb565-cpadhi, rgb666, rgb666-cpadhi, rgb888, bgr666, bgr666-cpadhi, bgr888]
    default: rgb888

  kyo,pixel-clock-hz:
    description:
      The pixel clock to request, for a port that can make only certain rates.
      Without this property the driver chooses the clock.
    minimum: 1000000
    maximum: 200000000

  kyo,min-hblank:
    description: The port's minimum horizontal blanking, in pixel clocks.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 3
    maximum: 510
    default: 6

  kyo,min-vblank:
    description:
      The port's minimum vertical blanking, in lines. The mode that is sent
      through the port has fewer than three lines of blanking only if the port
      accepts no other mode.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 64
    default: 1

  kyo,dither-phases:
    description:
      The number of frames in one cycle of the dither that makes grey levels.
      More frames give smoother greys, but the dots blink more slowly and the
      buffers take more memory.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 3, 5, 7, 9, 11]
    default: 7

  kyo,gamma-percent:
    description:
      The exponent of the tone curve, in per cent. At 100, brightness is
      proportional to the pixel value. About 220 gives a monitor's mid-tones.
    minimum: 30
    maximum: 400
    default: 100

  kyo,threshold:
    description:
      A value other than 0 disables the dither. A dot is then on if its
      intensity is at least this value.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 0

  kyo,invert:
    description: Show the picture as a negative.
    type: boolean

  flip-horizontal:
    description: Mirror the picture left to right.
    type: boolean

  flip-vertical:
    description: Mirror the picture top to bottom.
    type: boolean

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: The input, from the display controller.

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: The output, to the panel.

    required:
      - port@0
      - port@1

patternProperties:
  "^kyo,(cp|load|frm|m)-lane$":
    description: The lane to which the panel's CP, LOAD, FRM or M input is wired.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 23

required:
  - compatible
  - kyo,cp-lane
  - kyo,data-lanes
  - kyo,frm-lane
  - kyo,load-lane
  - ports

additionalProperties: false

examples:
  - |
    stn-controller {
        compatible = "kyo,stn-dpi";
        kyo,cp-lane = <16>;
        kyo,load-lane = <17>;
        kyo,frm-lane = <18>;
        kyo,data-lanes = <0 1 2 3 4 5 6 7>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;

                endpoint {
                    remote-endpoint = <&dpi_output>;
                };
            };

            port@1 {
                reg = <1>;

                endpoint {
                    remote-endpoint = <&panel_input>;
                };
            };
        };
    };
