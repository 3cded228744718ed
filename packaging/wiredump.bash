# Made by `deno task packaging` from the option table.

_wiredump_replies() {
  local word=$2
  case $1 in
    -i | --interface | --interface=) compgen -W "any $(ls /sys/class/net 2>/dev/null)" -- "$word" ;;
    --duration | --duration=) : ;;
    --while | --while=) : ;;
    --netns | --netns=) : ;;
    -s | --snapshot-length | --snapshot-length=) : ;;
    -Q | --direction | --direction=) compgen -W 'in out inout' -- "$word" ;;
    -B | --buffer-size | --buffer-size=) : ;;
    -y | --linktype | --linktype=) : ;;
    -j | --time-stamp-type | --time-stamp-type=) compgen -W 'host host_lowprec host_hiprec host_hiprec_unsynced adapter adapter_unsynced' -- "$word" ;;
    -Z | --relinquish-privileges | --relinquish-privileges=) compgen -u -- "$word" ;;
    -r) compgen -f -- "$word" ;;
    -V) compgen -f -- "$word" ;;
    --where | --where=) : ;;
    --context | --context=) : ;;
    --context-memory | --context-memory=) : ;;
    -F) compgen -f -- "$word" ;;
    -c) : ;;
    --skip | --skip=) : ;;
    --stop-after | --stop-after=) : ;;
    --dedupe=) : ;;
    --requests=) : ;;
    --flows=) compgen -P "${word%"${word##*,}"}" -W "$(wiredump --list-fields 2>/dev/null | cut -f1)" -- "${word##*,}" ;;
    --by | --by=) compgen -W 'route target host status operation protocol src dst dstport application' -- "$word" ;;
    --interval | --interval=) : ;;
    --sort | --sort=) compgen -W 'bytes packets first last duration stream name rtt retransmissions server_time loss_time window_time wait count failures p99' -- "$word" ;;
    --top | --top=) : ;;
    --follow | --follow=) : ;;
    --grep | --grep=) : ;;
    --export | --export=) : ;;
    --report | --report=) compgen -f -- "$word" ;;
    --print-sampling | --print-sampling=) : ;;
    --color | --color=) compgen -W 'auto always never' -- "$word" ;;
    --time-stamp-precision | --time-stamp-precision=) compgen -W 'micro nano' -- "$word" ;;
    -w) compgen -f -- "$word" ;;
    --split | --split=) : ;;
    --anonymize=) : ;;
    -C) : ;;
    -G) : ;;
    -W) : ;;
    -z) : ;;
    --fields | --fields=) compgen -P "${word%"${word##*,}"}" -W "$(wiredump --list-fields 2>/dev/null | cut -f1)" -- "${word##*,}" ;;
    --list-fields=) : ;;
    --parquet | --parquet=) compgen -f -- "$word" ;;
    --origin | --origin=) : ;;
    --keylog | --keylog=) compgen -f -- "$word" ;;
    -E) : ;;
    -M) : ;;
    --decode | --decode=) compgen -W 'tls http quic smb gtp tzsp capwap llmnr all' -- "$word" ;;
    --decode-as | --decode-as=) : ;;
    -T) compgen -W 'aodv carp cnfp domain lmp pgm pgm_zmtp1 ptp quic radius resp rpc rtcp rtp snmp someip tftp vat vxlan wb zmtp1' -- "$word" ;;
    --plugin | --plugin=) compgen -f -- "$word" ;;
    -m) : ;;
    --separate | --separate=) compgen -W 'vlan vni' -- "$word" ;;
    --tcp-idle | --tcp-idle=) : ;;
    --idle | --idle=) : ;;
    --max-flows | --max-flows=) : ;;
    --fragment-memory | --fragment-memory=) : ;;
    --reassembly-memory | --reassembly-memory=) : ;;
    *) compgen -W '-i --interface -D --list-interfaces --duration --while --process --netns -s --snapshot-length -p --no-promiscuous-mode -Q --direction -B --buffer-size --immediate-mode -I --monitor-mode -y --linktype -L --list-data-link-types -j --time-stamp-type -J --list-time-stamp-types -Z --relinquish-privileges -r -V --merge --where --context --context-memory -F -c --skip --stop-after --dedupe -d -O --no-optimize --summary --requests --flows --by --interval --sort --top --follow --grep --detail --export --report -n -v -q -e -A -x -X -t -# --number -l -S --absolute-tcp-sequence-numbers --count --print --print-sampling --lengths -g --ip-oneline -N -f --color --micro --nano --time-stamp-precision -w --pcapng --split --anonymize -U --packet-buffered -C -G -W -z --fields --json --csv --header --list-fields --parquet --origin --keylog --embed-keys -E -M --decode --decode-as -T --plugin -K --dont-verify-checksums -m -R -b -H -u --separate --tcp-idle --idle --max-flows --fragment-memory --reassembly-memory -h --help --version' -- "$word" ;;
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
