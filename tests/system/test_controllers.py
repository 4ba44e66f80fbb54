# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's own SoC drivers, over a model of their registers and clocks."""
import pytest

import checks
import released
from board import controllers, wiring
from board.kernels import ALL, MAIN
from model.datasheets import KCB060, KCG057, KHB104, PANELS, TCG057, TCG062

QUICK = {("rpi", TCG057), ("rpi3", KCG057), ("bbb", TCG062), ("bbb", KCG057),
         ("ltdc", KCB060), ("rpi5", KHB104), ("rpi5", TCG057)}
ELSEWHERE = {
    "7.2": [("rpi", KHB104), ("rpi", TCG062), ("bbb", KCG057), ("bbb", TCG057),
            ("mxsfb", KCG057), ("ltdc", KHB104)],
    "stock-6.1": [("rpi3", KCG057), ("bbb", KCB060), ("bbb", TCG057), ("ltdc", KCG057)],
    "stock-arm64": [("rpi", KHB104), ("rpi3", KCG057), ("rpi", TCG057)],
}
CASES = [pytest.param(MAIN, name, panel, marks=[pytest.mark.slow] * ((name, panel) not in QUICK))
         for name in controllers.MODELLED for panel in PANELS
         if (name, panel) != ("atmel", TCG062)] + [
    (kernel, *case) for kernel, cases in ELSEWHERE.items() for case in cases]
# A Pi's pixel clock must be a whole division of one of its sources.
PI_CLOCKS = {("rpi", TCG057): 27000000, ("rpi", TCG062): 27000000, ("rpi", KCG057): 9000000,
             ("rpi", KCB060): 10800000, ("rpi", KHB104): 18000000, ("rpi3", KCG057): 9600000}


def own_faults(kernel, controller, panel):
    """What a SoC's driver does wrong at its unbind, with any panel driver."""
    if controller == "atmel":
        # It switches its frame interrupt on in every commit, also in the last.
        return "drm_vblank_init_release"
    if controller.startswith("rpi") and ALL[kernel].series <= "6.12" and not panel.stn:
        # It frees DRM's bridge for the panel before the encoder that lists it.
        return "use-after-free in drm_encoder_cleanup"
    if controller == "imx" and not panel.stn:
        # It frees its own connector before DRM's clean-up walks the list.
        return "use-after-free in __refcount_add_not_zero"
    return "^$"


def check_signals(m):
    scan, node = m.scan(), m.nodes["stn-controller" if m.carrier else "panel"]
    bus, = node.strings("kyo,bus-format") or ["rgb888" if m.carrier else "rgb666"]
    # A TFT's picture is the better for sun4i's dither; a carrier would be ruined.
    assert scan.bus in ("", bus, *["dithered"] * (not m.carrier))
    checks.assert_sent_legally(m)
    assert not m.carrier or min(scan.timing.vfront, scan.timing.vsync) >= 1


def unbind_and_bind(m, pid):
    # The SoCs' own drivers do not all survive an unbind with their device open.
    if not m.carrier:
        m.stop(pid)
    bind = m.unbind()
    assert m.on == set()
    if m.carrier:
        m.stop(pid)
    m.sh(bind)
    m.wait_ready()
    m.show()


@pytest.mark.parametrize("kernel,controller,panel", CASES)
def test_a_panel_through_its_life(boot, kernel, controller, panel):
    with boot(panel, controller=controller, tolerate=own_faults(kernel, controller, panel)) as m:
        pid = m.show()
        check_signals(m)
        if kernel == MAIN and (controller, panel) in PI_CLOCKS:
            t = m.scan().timing
            assert t.clock == PI_CLOCKS[controller, panel]
            assert round(t.hz) == (75 if panel.stn else 60) and checks.rises(m, "signals") == 1
        # That tilcdc crashes by itself: in suspend on a wrong pointer, at unbind on a freed one.
        sound = (kernel, controller) != ("7.2", "bbb")
        if sound:
            checks.suspend(m)
        m.wait_lit()
        m.stop(pid)
        assert m.on == set()

        pid = m.start(f"kms-poke {m.card} fill=0 set blank unblank say pause")
        m.wait_lit()
        assert checks.rises(m, "backlight") == 3 + sound

        # Without KASAN's quarantine, vc4's own fault at unbind ruins the heap.
        # rp1-dpi frees its device twice.
        if sound and controller != "rpi5" and (m.carrier or kernel != "stock-arm64"):
            unbind_and_bind(m, pid)
        m.halt("poweroff -f")
        assert m.on == set()


@pytest.mark.slow
def test_a_suspend_at_any_point_of_a_frame(boot):
    """Under the controller that waits for an interrupt after it has stopped."""
    with boot(KCG057, controller="atmel") as m:
        m.show()
        for step in range(40):
            m.sh(f"nap {0.3 + step * 0.00037:.5f}")
            checks.suspend(m)
            m.wait_lit()


@pytest.mark.slow
def test_a_porch_that_the_controller_cannot_make(boot):
    with boot(TCG062, controller="atmel") as m:
        assert m.attempt("kyocera-pattern")[0] == 3
        assert checks.rises(m, "vdd") == 0


@pytest.mark.parametrize("controller,board,panel", [
    ("rpi3", "rpi", KCG057), pytest.param("rpi", "rpi", KCG057, marks=pytest.mark.slow),
    pytest.param("bbb-hdmi", "bbb", TCG057, marks=pytest.mark.slow)])
def test_a_released_overlay(boot, controller, board, panel):
    """The Pi's asked for a clock whose fractional division was too fast for CP."""
    with boot(panel, controller=controller, overlay=released.overlay(board, panel)) as m:
        m.show()
        check_signals(m)


@pytest.mark.parametrize("bus,lit", [("rgb666", False), ("rgb666-cpadhi", True), ("rgb565", True)])
def test_rp1_gets_no_bus_that_it_mangles(boot, bus, lit):
    with boot(KCG057, wiring.stn(
            f'kyo,bus-format = "{bus}"', "kyo,cp-lane = <13>", "kyo,load-lane = <14>",
            "kyo,frm-lane = <15>", "kyo,data-lanes = <3 4 5 6 7 10 11 12>"),
            controller="rpi5", load=lit) as m:
        if lit:
            m.show()
            check_signals(m)
            return
        m.load_providers()
        m.sh("modprobe -a panel-kyocera kyocera-stn-dpi drm-rp1-dpi")
        m.until(lambda: 'is "rgb666", in which drm-rp1-dpi loses' in m.log, "the refusal")
        assert not any(state["crtc"] or state["vdd"] for _, state in m.pins.history)


def test_vc4_is_not_held_up_and_not_bypassed(boot):
    with boot(KCG057, controller="rpi") as m:
        m.show()
        # An ordinary commit writes a new display list, and makes the other outputs wait.
        lists = set()
        for _ in range(3):
            m.settle()
            lists.add(m.memory(m.platform.registers + 0x20, 4))
        assert len(lists) == 1

        ours = {address for _, address, _ in m.pins.flips}
        assert m.attempt(f"kms-poke {checks.soc_card(m)} fill=ffffff flip-async")[0]
        m.settle()
        assert {address for _, address, _ in m.pins.flips} == ours
