# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for kyocera-pattern, from what its --help says.

_kyocera_pattern() {
	local word=${COMP_WORDS[COMP_CWORD]} help words

	help=$("$1" --help 2>/dev/null)
	case ${COMP_WORDS[COMP_CWORD - 1]} in
	--png | --state-dir)
		compopt -o default
		return
		;;
	-d | --duration | --interval | --serial | --set-hours) return ;;
	-f | --format) words="XRGB8888 XBGR8888 RGB565" ;;
	-D | --device) words=$(compgen -G '/dev/dri/card*') ;;
	-c | --connector) words=$(compgen -G '/sys/class/drm/card*-*' | cut -d- -f2-) ;;
	--panel) words=${help#*Panels:} ;;
	*)
		if [[ $word == -* ]]; then
			words=$(grep -o -- '--[a-z-]*' <<<"$help" | sort -u)
		else
			words=$(awk '/^$/ { on = 0 } on { print $1 } /^Patterns:/ { on = 1 }' <<<"$help")
		fi
		;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -F _kyocera_pattern kyocera-pattern
