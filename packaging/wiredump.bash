# Made by `deno task packaging` from the option table.

_wiredump_replies() {
  local word=$2
  case $1 in
    -i | --interface | --interface=) compgen -W "any $(ls /sys/class/net 2>/dev/null)" -- "$word" ;;
    --netns | --netns=) : ;;
    -y | --linktype | --linktype=) : ;;
    -s | --snapshot-length | --snapshot-length=) : ;;
    -Q | --direction | --direction=) compgen -W 'in out inout' -- "$word" ;;
    -B | --buffer-size | --buffer-size=) : ;;
    -j | --time-stamp-type | --time-stamp-type=) compgen -W 'host host_lowprec host_hiprec host_hiprec_unsynced adapter adapter_unsynced' -- "$word" ;;
    --duration | --duration=) : ;;
    --while | --while=) : ;;
    -Z | --relinquish-privileges | --relinquish-privileges=) compgen -u -- "$word" ;;
    -r) compgen -f -- "$word" ;;
    -V) compgen -f -- "$word" ;;
    -F) compgen -f -- "$word" ;;
    -c) : ;;
    --dedupe=) : ;;
    --stop-after | --stop-after=) : ;;
    --skip | --skip=) : ;;
    -w) compgen -f -- "$word" ;;
    --anonymize=) : ;;
    -C) : ;;
    -G) : ;;
    -W) : ;;
    -z) : ;;
    --print-sampling | --print-sampling=) : ;;
    --time-stamp-precision | --time-stamp-precision=) compgen -W 'micro nano' -- "$word" ;;
    --color | --color=) compgen -W 'auto always never' -- "$word" ;;
    -T) compgen -W 'aodv carp cnfp domain lmp pgm pgm_zmtp1 ptp quic radius resp rpc rtcp rtp snmp someip tftp vat vxlan wb zmtp1' -- "$word" ;;
    --decode | --decode=) compgen -W 'tls http quic smb gtp tzsp capwap llmnr all' -- "$word" ;;
    --decode-as | --decode-as=) : ;;
    --plugin | --plugin=) compgen -f -- "$word" ;;
    -E) : ;;
    --keylog | --keylog=) compgen -f -- "$word" ;;
    -M) : ;;
    -m) : ;;
    --where | --where=) : ;;
    --context | --context=) : ;;
    --context-memory | --context-memory=) : ;;
    --fields | --fields=) compgen -P "${word%"${word##*,}"}" -W "$(wiredump --list-fields 2>/dev/null | cut -f1)" -- "${word##*,}" ;;
    --split | --split=) : ;;
    --list-fields=) : ;;
    --parquet | --parquet=) compgen -f -- "$word" ;;
    --origin | --origin=) : ;;
    --flows=) compgen -P "${word%"${word##*,}"}" -W "$(wiredump --list-fields 2>/dev/null | cut -f1)" -- "${word##*,}" ;;
    --requests=) : ;;
    --by | --by=) compgen -W 'route target host status operation protocol src dst dstport application' -- "$word" ;;
    --interval | --interval=) : ;;
    --top | --top=) : ;;
    --sort | --sort=) compgen -W 'bytes packets first last duration stream name rtt retransmissions server_time loss_time window_time wait count failures p99' -- "$word" ;;
    --follow | --follow=) : ;;
    --grep | --grep=) : ;;
    --export | --export=) : ;;
    --report | --report=) compgen -f -- "$word" ;;
    --separate | --separate=) compgen -W 'vlan vni' -- "$word" ;;
    --tcp-idle | --tcp-idle=) : ;;
    --idle | --idle=) : ;;
    --max-flows | --max-flows=) : ;;
    --fragment-memory | --fragment-memory=) : ;;
    --reassembly-memory | --reassembly-memory=) : ;;
    *) compgen -W '-i --interface --netns --process -D --list-interfaces -y --linktype -L --list-data-link-types -s --snapshot-length -p --no-promiscuous-mode -I --monitor-mode -Q --direction -B --buffer-size --immediate-mode -j --time-stamp-type -J --list-time-stamp-types --duration --while -Z --relinquish-privileges -r -V --merge -F -c --dedupe --stop-after --skip -d -O --no-optimize -w --pcapng --anonymize -U --packet-buffered -C -G -W -z --print --print-sampling --count -v -q -e -g --ip-oneline -A -x -X -# --number --lengths -t --time-stamp-precision --micro --nano -n -N -f -l --color -S --absolute-tcp-sequence-numbers -K --dont-verify-checksums -T --decode --decode-as --plugin -E --keylog --embed-keys -M -m -R -b -H -u --where --context --context-memory --fields --split --json --detail --csv --header --list-fields --parquet --origin --summary --flows --requests --by --interval --top --sort --follow --grep --export --report --separate --tcp-idle --idle --max-flows --fragment-memory --reassembly-memory -h --help --version' -- "$word" ;;
  esac
}

_wiredump() {
  local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}
  # Bash splits --name=value into three words.
  if [[ $word == = ]]; then option+== word=; elif [[ $option == = ]]; then option=${COMP_WORDS[COMP_CWORD - 2]}=; fi
  # In -nr, the value is the last letter's.
  [[ $option == -[!-]?* ]] && option=-${option: -1}
  mapfile -t COMPREPLY < <(_wiredump_replies "$option" "$word")
}

complete -o filenames -F _wiredump wiredump
