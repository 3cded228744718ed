// deno-fmt-ignore-file
// Made by `deno task packaging` from the catalogue of fields.

/** The fields of type uint, int, float, time. */
export type NumberField =
  | `aarp.${"hard.size"|"hard.type"|"opcode"|"proto.size"|"proto.type"}`
  | `afs.${"bos.date"|"bos.flags"|"bos.kvno"|"bos.number"|"bos.opcode"|"bos.size"|"bos.status"|"cb.callback.expires"|
    "cb.callback.type"|"cb.callback.version"|"cb.fid.uniq"|"cb.fid.vnode"|"cb.fid.volume"|"cb.opcode"|"errcode"|
    "fs.fid.uniq"|"fs.fid.vnode"|"fs.fid.volume"|"fs.flength"|"fs.ipaddr"|"fs.length"|"fs.offset"|"fs.opcode"|
    "fs.status.clientmodtime"|"fs.status.group"|"fs.status.mask"|"fs.status.mode"|"fs.status.owner"|"fs.status.segsize"|
    "fs.timestamp"|"fs.volid"|"kauth.kvno"|"kauth.opcode"|"prot.flag"|"prot.gid"|"prot.id"|"prot.maxgid"|"prot.maxuid"|
    "prot.newid"|"prot.oldid"|"prot.opcode"|"prot.pos"|"prot.uid"|"ubik.file"|"ubik.length"|"ubik.locktype"|
    "ubik.opcode"|"ubik.position"|"ubik.site"|"ubik.state"|"ubik.version.counter"|"ubik.version.epoch"|"ubik.voteend"|
    "ubik.votestart"|"vldb.bkvol"|"vldb.bump"|"vldb.count"|"vldb.id"|"vldb.index"|"vldb.nextindex"|"vldb.numservers"|
    "vldb.opcode"|"vldb.partition"|"vldb.rovol"|"vldb.rwvol"|"vldb.type"|"vol.accessed"|"vol.backed_up"|"vol.backup"|
    "vol.clone"|"vol.copied"|"vol.created"|"vol.date"|"vol.dest_trans"|"vol.expires"|"vol.flags"|"vol.id"|"vol.index"|
    "vol.max_quota"|"vol.min_quota"|"vol.next_unique"|"vol.opcode"|"vol.owner"|"vol.parent"|"vol.partition"|"vol.port"|
    "vol.restored_from"|"vol.result"|"vol.site"|"vol.ssid"|"vol.trans"|"vol.type"|"vol.updated"}`
  | `ah.${"length"|"next_header"|"reserved"|"sequence"|"spi"}`
  | `ahcp.${"expires"|"hopcount"|"length"|"nonce"|"option.type"|"origin_time"|"original_hopcount"|"prefix_length"|
    "type"|"version"}`
  | `amqp.${"channel"|"length"|"method.arguments.channel_max"|"method.arguments.consumer_count"|
    "method.arguments.frame_max"|"method.arguments.heartbeat"|"method.arguments.message_count"|
    "method.arguments.prefetch_count"|"method.arguments.reply_code"|"method.class"|"method.method"|
    "method.properties.delivery_mode"|"method.properties.priority"|"type"}`
  | `aodv.${"dest_seqno"|"destcount"|"ext_length"|"ext_type"|"flags"|"hello_interval"|"hopcount"|"lifetime"|
    "orig_seqno"|"prefix_sz"|"rreq_id"|"type"}`
  | `aoe.${"aflags"|"ata.cmd"|"buffer_count"|"cmd"|"directive"|"err_feature"|"error"|"firmware_version"|"flags"|"lba"|
    "major"|"mask_error"|"minor"|"sector_count"|"subcommand"|"tag"|"version"}`
  | "ap1394.type"
  | `arcnet.${"addr"|"dst"|"protID"|"sequence"|"split_flag"|"src"}`
  | `arp.${"hw.size"|"hw.type"|"opcode"|"proto.size"|"proto.type"}`
  | `atm.${"vci"|"vpi"}`
  | `atp.${"bitmap"|"function"|"tid"|"user_bytes"}`
  | `auto_rp.${"holdtime"|"mask_len"|"pim_ver"|"prefix_sign"|"rp_count"|"type"|"version"}`
  | `avsp.${"format"|"hardware"|"sub_type"|"timescale"|"ts.ns"|"ts.sec"}`
  | `babel.${"bodylen"|"message.ae"|"message.flags"|"message.hopcount"|"message.interval"|"message.key_id"|
    "message.length"|"message.metric"|"message.nonce"|"message.packet_counter"|"message.plen"|"message.rxcost"|
    "message.seqno"|"message.timestamp"|"message.type"|"subtlv.diversity.channel"|"subtlv.timestamp"|"subtlv.type"|
    "version"}`
  | `bacp.${"code"|"identifier"|"length"|"magic_number"|"opt.length"|"opt.type"|"oui"|"rej_proto"|"secs_remaining"}`
  | `bcm_li.${"direction"|"id"|"subtype"|"type"}`
  | `bfd.${"auth.key"|"auth.len"|"auth.seq_num"|"auth.type"|"desired_min_tx_interval"|"detect_time_multiplier"|"diag"|
    "flags"|"message_length"|"my_discriminator"|"required_min_echo_interval"|"required_min_rx_interval"|"sta"|"version"|
    "your_discriminator"}`
  | `bgp.${"cap.4as"|"cap.ap.afi"|"cap.ap.safi"|"cap.ap.sendreceive"|"cap.gr.afi"|"cap.gr.safi"|
    "cap.gr.timers.restart_time"|"cap.length"|"cap.ml.afi"|"cap.ml.count"|"cap.ml.safi"|"cap.mp.afi"|"cap.mp.safi"|
    "cap.type"|"ext_com.stype"|"ext_com.tunnel_type"|"ext_com.type"|"ext_com.value_an2"|"ext_com.value_an4"|
    "ext_com.value_as2"|"ext_com.value_as4"|"ext_com.value_link_bw"|"ext_com.value_ospf_rtype.type"|
    "ext_com_l2.c_flags"|"ext_com_l2.encaps_type"|"ext_com_l2.l2_mtu"|"label"|"large_communities.ga"|
    "large_communities.ldp1"|"large_communities.ldp2"|"length"|"mcast_vpn_nlri_route_type"|"mcast_vpn_nlri_source_as"|
    "nlri_path_id"|"notify.afi"|"notify.major_error"|"notify.max_prefixes"|"notify.minor_error"|"notify.safi"|
    "open.holdtime"|"open.myas"|"open.opt.len"|"open.opt.param.len"|"open.opt.param.type"|"open.version"|
    "originating_as"|"prefix_length"|"route_refresh.afi"|"route_refresh.safi"|"route_refresh.subtype"|"type"|
    "update.attribute.aigp.type"|"update.path_attribute.aggregator_as"|"update.path_attribute.as_path_segment.as2"|
    "update.path_attribute.as_path_segment.as4"|"update.path_attribute.as_path_segment.type"|
    "update.path_attribute.attr_set.origin_as"|"update.path_attribute.community_as"|
    "update.path_attribute.community_value"|"update.path_attribute.community_wellknown"|"update.path_attribute.flags"|
    "update.path_attribute.length"|"update.path_attribute.local_pref"|"update.path_attribute.mp_reach_nlri.afi"|
    "update.path_attribute.mp_reach_nlri.nbr_snpa"|"update.path_attribute.mp_reach_nlri.safi"|
    "update.path_attribute.mp_unreach_nlri.afi"|"update.path_attribute.mp_unreach_nlri.safi"|
    "update.path_attribute.mpls_label_value_20bits"|"update.path_attribute.multi_exit_disc"|
    "update.path_attribute.origin"|"update.path_attribute.pmsi.lsp_id"|"update.path_attribute.pmsi.tunnel.flags"|
    "update.path_attribute.pmsi.tunnel.type"|"update.path_attribute.type_code"|"update.path_attributes.length"|
    "update.withdrawn_routes.length"|"vplsbgp.ce_id"|"vplsbgp.labelblock.base"|"vplsbgp.labelblock.offset"|
    "vplsbgp.labelblock.size"}`
  | `brcm_tag.${"classification"|"destination_map"|"opcode"|"port"|"reason"|"tag_enforcement"|"timestamp"|
    "traffic_class"}`
  | `browser.${"backup.count"|"backup.token"|"command"|"election.criteria"|"election.version"|"os_major"|"os_minor"|
    "period"|"reset_cmd"|"server_type"|"sig"|"update_count"|"uptime"}`
  | `calm_fast.${"dst_nwref"|"src_nwref"}`
  | `capwap.${"header.flags"|"header.length"|"header.rid"|"header.wbid"}`
  | `carp.${"advbase"|"advskew"|"authlen"|"checksum"|"type"|"version"|"vhid"}`
  | `ccp.${"code"|"identifier"|"length"|"magic_number"|"opt.chk"|"opt.contexts"|"opt.fe"|"opt.history"|"opt.length"|
    "opt.method"|"opt.type"|"opt.vd.dict"|"opt.vd.vers"|"opt.window"|"oui"|"rej_proto"|"secs_remaining"}`
  | `cdp.${"appliance"|"capabilities"|"checksum"|"ip_prefix_length"|"mtu"|"native_vlan"|"power_consumption"|"tlv.len"|
    "tlv.type"|"trust_bitmap"|"ttl"|"untrusted_port_cos"|"version"|"voice_vlan"}`
  | `cflow.${"count"|"dstas"|"dstmask"|"dstport"|"input_encapsulation"|"inputint"|"octets"|"output_encapsulation"|
    "outputint"|"packets"|"port"|"protocol"|"sequence"|"srcas"|"srcmask"|"srcport"|"sysuptime"|"tcpflags"|"timeend"|
    "timestart"|"tos"|"unix_nsecs"|"unix_secs"|"version"}`
  | `cfm.${"ccm.ma.ep.id"|"ccm.seq.num"|"first.tlv.offset"|"flags"|"lt.transaction.id"|"lt.ttl"|"ltr.relay.action"|
    "maid.ma.name.format"|"maid.md.name.format"|"md.level"|"opcode"|"tlv.chassis.id.subtype"|"tlv.org.spec.oui"|
    "tlv.org.spec.subtype"|"tlv.port.interface.value"|"tlv.port.status.value"|"tlv.type"|"version"}`
  | `chap.${"code"|"identifier"|"length"}`
  | `chdlc.${"address"|"protocol"}`
  | `clnp.${"checksum"|"cnf.type"|"data_unit_identifier"|"len"|"option.discard_reason"|"option.priority"|"option.qos"|
    "option.security_level"|"option.type"|"pdu.len"|"segment_offset"|"total_length"|"ttl"|"type"|"version"}`
  | "data.len"
  | `dccp.${"ack_raw"|"ccval"|"checksum"|"cscov"|"data_offset"|"dstport"|"elapsed_time"|"feature_number"|"option_type"|
    "port"|"reset_code"|"seq_raw"|"service_code"|"srcport"|"timestamp"|"timestamp_echo"|"type"}`
  | `ddp.${"dst.net"|"dst.node"|"dst_socket"|"src.net"|"src.node"|"src_socket"|"type"}`
  | `dec_dna.${"cost"|"count"|"ctl.blk_size"|"ctl.prio"|"ctl.router_id"|"ctl.timer"|"data_length"|"dst.address"|
    "first_id"|"flags"|"hops"|"node_info"|"rt.msg_type"|"src.addr"|"visit_cnt"}`
  | `dhcp.${"cookie"|"flags"|"fqdn.flags"|"hops"|"hw.len"|"hw.type"|"id"|"option.agent_information_option.suboption"|
    "option.dhcp"|"option.ip_address_lease_time"|"option.length"|"option.number"|"option.rebinding_time_value"|
    "option.renewal_time_value"|"option.request_list_item"|"option.type"|"secs"|"type"}`
  | `dhcpv6.${"auth.algorithm"|"auth.key_id"|"auth.protocol"|"auth.rdm"|"clt_time"|"duid.hwtype"|"duid.type"|
    "duidllt.time"|"elapsed_time"|"hopcount"|"iaaddr.pref_lifetime"|"iaaddr.valid_lifetime"|"iaid"|"iaid.t1"|"iaid.t2"|
    "iaprefix.pref_len"|"iaprefix.pref_lifetime"|"iaprefix.valid_lifetime"|"lifetime"|"lq.query"|"msgtype"|
    "ntpserver.option.type"|"option.length"|"option.type"|"option_preference"|"reconf_msg"|"remoteid.enterprise"|
    "requested_option_code"|"status_code"|"xid"}`
  | `dns.${"a6.prefix_len"|"count.add_rr"|"count.answers"|"count.auth_rr"|"count.labels"|"count.queries"|"flags"|
    "flags.opcode"|"flags.rcode"|"id"|"length"|"mx.preference"|"opt.algorithm"|"opt.client.family"|"opt.client.netmask"|
    "opt.client.scope"|"opt.code"|"opt.edns_tcp_keepalive.timeout"|"opt.expire"|"opt.key_tag"|"opt.len"|"qry.class"|
    "qry.name.len"|"qry.type"|"resp.class"|"resp.edns0_version"|"resp.len"|"resp.ttl"|"resp.type"|"response_to"|
    "rr.udp_payload_size"|"soa.expire_limit"|"soa.minimum_ttl"|"soa.refresh_interval"|"soa.retry_interval"|
    "soa.serial_number"|"srv.port"|"srv.priority"|"srv.weight"|"time"|"tsig.error"|"tsig.fudge"|"tsig.mac_size"|
    "tsig.original_id"|"tsig.other_len"|"uri.priority"|"uri.weight"}`
  | `dsa.${"code"|"device"|"etype"|"mode"|"port"|"priority"|"vid"}`
  | `dtp.${"status"|"tlv_type"|"trunk_type"|"version"}`
  | `dvmrp.${"flags"|"genid"|"lifetime"|"maj_ver"|"metric"|"min_ver"|"threshold"|"v3.code"}`
  | `eap.${"code"|"desired_type"|"id"|"len"|"sim.subtype"|"tls.flags"|"tls.flags.version"|"tls.len"|"type"}`
  | `eapol.${"len"|"type"|"version"}`
  | `edsa.${"code"|"device"|"etype"|"mode"|"port"|"priority"|"vid"}`
  | `egp.${"as"|"code"|"distance"|"exterior_gateways"|"hello_interval"|"interior_gateways"|"poll_interval"|"reason"|
    "sequence"|"status"|"type"|"version"}`
  | `eigrp.${"ack"|"as"|"atalk.routerid"|"checksum"|"extdata.as"|"extdata.flags"|"extdata.metric"|"extdata.proto"|
    "extdata.tag"|"flags"|"ipv4.prefixlen"|"old_metric.bw"|"old_metric.delay"|"old_metric.hopcount"|"old_metric.load"|
    "old_metric.mtu"|"old_metric.rel"|"opcode"|"par.holdtime"|"par.k1"|"par.k2"|"par.k3"|"par.k4"|"par.k5"|"seq"|
    "tlv.len"|"tlv_type"|"version"|"vrid"}`
  | `enc.${"af"|"flags"|"spi"}`
  | `erspan.${"bso"|"cos"|"direction"|"encap"|"ft"|"hw"|"index"|"sgt"|"spanid"|"timestamp"|"version"|"vlan"}`
  | `esis.${"chksum"|"htime"|"length"|"number_of_source_addresses"|"option.configuration_time"|"option.nlpid"|
    "option.type"|"type"|"ver"}`
  | `esp.${"pad_len"|"protocol"|"sequence"|"spi"}`
  | `eth.${"addr.oui"|"dst.oui"|"len"|"src.oui"|"type"}`
  | "fddi.fc"
  | `forces.${"did"|"flags"|"flags.version"|"ilv.id"|"length"|"lfbselect.class_id"|"lfbselect.instance_id"|
    "messagetype"|"operation.type"|"path.flags"|"path.id"|"path.key"|"path.range_end"|"path.range_start"|"result"|"sid"|
    "teardown.reason"|"teardown.result"|"tlv.type"}`
  | `fr.${"control"|"dlci"|"nlpid"|"type"}`
  | `frame.${"cap_len"|"interface_id"|"len"|"number"|"packet_flags"|"packet_flags_direction"|"time_delta"|"time_epoch"|
    "time_relative"}`
  | `frf15.${"flags"|"sequence"}`
  | "ftp.response.code"
  | `geneve.${"flags"|"option.class"|"option.length"|"option.type"|"proto_type"|"reserved"|"version"|"vni"}`
  | `geonet.${"btp.dstport"|"btp.srcport"|"hop_limit"|"its.message_id"|"its.version"|"latitude"|"longitude"|
    "next_header"|"payload_length"|"subtype"|"type"|"version"}`
  | `gre.${"ack_number"|"checksum"|"flags.version"|"flags_and_version"|"key"|"key.call_id"|"key.payload_length"|
    "offset"|"proto"|"routing.address_family"|"routing.as"|"sequence_number"}`
  | `grpc.${"compressed_flag"|"message_length"|"request_messages"|"response_messages"|"status"}`
  | `gtp.${"flags"|"length"|"message"|"seq_number"|"teid"}`
  | "hci_h4.direction"
  | `hncp.${"age"|"capabilities"|"dhcp.option"|"endpoint_id"|"keep_alive_interval"|"peer_endpoint_id"|"policy_type"|
    "preferred_lifetime"|"prefix_length"|"priority"|"sequence"|"tlv.length"|"tlv.type"|"valid_lifetime"|"verdict"|
    "zone_flags"}`
  | `hsrp.${"group"|"hellotime"|"holdtime"|"opcode"|"priority"|"reserved"|"state"|"version"}`
  | `http.${"content_length"|"request_in"|"response.code"|"time"}`
  | `http2.${"flags"|"goaway.error"|"goaway.last_stream_id"|"headers.age"|"headers.content_length"|
    "headers.max_forwards"|"headers.status"|"headers.weight"|"headers.weight_real"|"length"|"pad_length"|
    "priority_update_stream_id"|"push_promise.promised_stream_id"|"request_in"|"rst_stream.error"|
    "settings.enable_push"|"settings.extended_connect"|"settings.header_table_size"|"settings.id"|
    "settings.initial_window_size"|"settings.max_concurrent_streams"|"settings.max_frame_size"|
    "settings.max_header_list_size"|"settings.unknown"|"stream_dependency"|"streamid"|"time"|"type"|
    "window_update.window_size_increment"}`
  | `http3.${"frame_length"|"frame_streamid"|"frame_type"|"headers.age"|"headers.content_length"|"headers.max_forwards"|
    "headers.status"|"priority_update_element_id"|"request_in"|"stream_type"|"time"}`
  | `icmp.${"checksum"|"code"|"ext.checksum"|"ext.class"|"ext.ctype"|"ext.length"|"ext.version"|"ident"|
    "int_info.index"|"int_info.mtu"|"int_info.role"|"lifetime"|"mpls.exp"|"mpls.label"|"mpls.ttl"|"mtu"|"num_addrs"|
    "originate_timestamp"|"pointer"|"pref_level"|"receive_timestamp"|"resp_to"|"resptime"|"seq"|"transmit_timestamp"|
    "type"}`
  | `icmpv6.${"checksum"|"code"|"echo.identifier"|"echo.sequence_number"|"mip6.flag"|"mip6.identifier"|"mld.flag.qrv"|
    "mld.maximum_response_delay"|"mld.nb_sources"|"mld.qqi"|"mldr.mar.nb_sources"|"mldr.mar.record_type"|
    "mldr.nb_mcast_records"|"mtu"|"nd.na.flag"|"nd.ra.cur_hop_limit"|"nd.ra.flag"|"nd.ra.reachable_time"|
    "nd.ra.retrans_timer"|"nd.ra.router_lifetime"|"ni.flag"|"ni.qtype"|"ni.reply.node_ttl"|"opt.advertisement_interval"|
    "opt.dnssl.lifetime"|"opt.home_agent_lifetime"|"opt.home_agent_preference"|"opt.length"|"opt.mtu"|"opt.prefix.flag"|
    "opt.prefix.length"|"opt.prefix.preferred_lifetime"|"opt.prefix.valid_lifetime"|"opt.rdnss.lifetime"|
    "opt.route_info.flag.route_preference"|"opt.route_lifetime"|"opt.type"|"pointer"|"rpl.dao.flag"|"rpl.daoack.status"|
    "rpl.dio.flag.mop"|"rpl.dio.flag.preference"|"rpl.dio.rank"|"rpl.instance"|"rpl.opt.type"|"rpl.sequence"|"rr.flag"|
    "rr.maxdelay"|"rr.pco.mp.matchlen"|"rr.pco.mp.maxlen"|"rr.pco.mp.minlen"|"rr.pco.mp.opcode"|"rr.pco.mp.ordinal"|
    "rr.pco.up.flag"|"rr.pco.up.flagmask"|"rr.pco.up.keeplen"|"rr.pco.up.preferredlifetime"|"rr.pco.up.raflags"|
    "rr.pco.up.uselen"|"rr.pco.up.validlifetime"|"rr.segment_number"|"rr.sequence_number"|"type"}`
  | `ieee8021ad.${"etype"|"id"|"priority"}`
  | `igmp.${"checksum"|"max_resp"|"mtrace.q_id"|"mtrace.resp_ttl"|"num_grp_recs"|"num_src"|"record_type"|"type"|
    "version"}`
  | `igrp.${"as"|"bandwidth"|"checksum"|"command"|"delay"|"exterior_routes"|"hop_count"|"interior_routes"|"load"|"mtu"|
    "reliability"|"system_routes"|"update"|"version"}`
  | `ip.${"checksum"|"checksum.status"|"dsfield"|"dsfield.dscp"|"dsfield.ecn"|"flags"|"frag_offset"|"hdr_len"|"id"|
    "len"|"opt.len"|"opt.overflow"|"opt.ptr"|"opt.ra"|"opt.time_stamp"|"opt.type"|"proto"|"ttl"|"version"}`
  | `ipcomp.${"cpi"|"flags"|"next_header"}`
  | `ipcp.${"code"|"identifier"|"length"|"magic_number"|"opt.compress_proto"|"opt.f_max_period"|"opt.f_max_time"|
    "opt.iphc.type"|"opt.length"|"opt.max_header"|"opt.non_tcp_space"|"opt.tcp_space"|"opt.type"|"oui"|"rej_proto"|
    "secs_remaining"}`
  | `ipnet.${"family"|"htype"|"ifindex"|"zdst"|"zsrc"}`
  | "ipoib.type"
  | `ipv6.${"dstopts.len"|"dstopts.nxt"|"dstopts.opt.jumbo"|"dstopts.opt.length"|"dstopts.opt.router_alert"|
    "dstopts.opt.type"|"flow"|"fraghdr.ident"|"fraghdr.nxt"|"fraghdr.offset"|"hlim"|"hopopts.len"|"hopopts.nxt"|
    "hopopts.opt.jumbo"|"hopopts.opt.length"|"hopopts.opt.router_alert"|"hopopts.opt.type"|"nxt"|"plen"|"routing.len"|
    "routing.nxt"|"routing.reserved"|"routing.segleft"|"routing.srh.flags"|"routing.srh.hmac.key_id"|
    "routing.srh.last_entry"|"routing.srh.tag"|"routing.srh.tlv.length"|"routing.srh.tlv.type"|"routing.type"|"tclass"|
    "tclass.dscp"|"tclass.ecn"|"version"}`
  | `ipv6cp.${"code"|"identifier"|"length"|"magic_number"|"opt.length"|"opt.type"|"oui"|"rej_proto"|"secs_remaining"}`
  | `ipx.${"dst.net"|"dst.socket"|"hops"|"len"|"packet_type"|"src.net"|"src.socket"}`
  | `ipxrip.${"hops"|"packet_type"|"route_vector"|"ticks"}`
  | `ipxsap.${"packet_type"|"server.network"|"server.type"}`
  | `isakmp.${"attr.type"|"auth.method"|"cert.encoding"|"certreq.type"|"delete.doi"|"delete.protoid"|"exchangetype"|
    "flags"|"id.port"|"id.protoid"|"id.type"|"key_exchange.dh_group"|"length"|"messageid"|"mjver"|"mnver"|"notify.doi"|
    "notify.msgtype"|"notify.protoid"|"payloadlength"|"prop.number"|"prop.protoid"|"prop.transforms"|"sa.doi"|
    "sa.situation"|"tf.id"|"tf.type"|"trans.id"|"trans.number"|"typepayload"}`
  | `isis.${"auth.type"|"checksum"|"clv.key_id"|"clv.length"|"clv.type"|"csnp.lsp_checksum"|"csnp.lsp_remain_life"|
    "csnp.lsp_seq_num"|"hello.adjacency_state"|"hello.circuit_type"|"hello.clv_restart.remain_time"|
    "hello.clv_restart_flags"|"hello.extended_local_circuit_id"|"hello.holding_timer"|"hello.local_circuit_id"|
    "hello.neighbor_extended_local_circuit_id"|"hello.priority"|"hello.sequence_number"|"iid"|"len"|
    "lsp.32_bit_administrative_tag"|"lsp.adj_sid.flags"|"lsp.adj_sid.weight"|"lsp.admin_group"|"lsp.att"|
    "lsp.bw_ct.model"|"lsp.checksum"|"lsp.delay_metric"|"lsp.eis_neighbors.default_metric"|"lsp.error_metric"|
    "lsp.expense_metric"|"lsp.ext_ip_reachability.metric"|"lsp.ext_ip_reachability.prefix_length"|
    "lsp.ext_ip_reachability.prefix_sid.flags"|"lsp.ext_is_reachability.link_local_identifier"|
    "lsp.ext_is_reachability.link_remote_identifier"|"lsp.ext_is_reachability.metric"|
    "lsp.ext_is_reachability.traffic_engineering_default_metric"|"lsp.idrp.as_number"|"lsp.idrp.type"|
    "lsp.ip_reachability.default_metric"|"lsp.ipv6_reachability.metric"|"lsp.ipv6_reachability.prefix_length"|
    "lsp.is_type"|"lsp.originating_lsp_buffer_size"|"lsp.remaining_life"|"lsp.rt_capable.flags"|"lsp.sequence_number"|
    "lsp.sid.sli_index"|"lsp.sid.sli_label"|"lsp.spb.link_metric"|"lsp.spb.port_count"|"lsp.spb.port_id"|
    "lsp.spb.spvid"|"lsp.sr_alg"|"lsp.sr_cap.flags"|"lsp.sr_cap.range"|"lsp.sr_cap.sid"|"lsp.srlg.value"|
    "lsp.te.bandwidth_constraint"|"lsp.te.encoding"|"lsp.te.link_attributes"|"lsp.te.max_bandwidth"|
    "lsp.te.max_lsp_bandwidth"|"lsp.te.min_lsp_bandwidth"|"lsp.te.mtu"|"lsp.te.protection"|
    "lsp.te.reservable_bandwidth"|"lsp.te.switching_capability"|"lsp.te.unreserved_bandwidth"|"max_area_adr"|"mtid"|
    "nlpid"|"oui"|"pdu_length"|"spb.base_vid"|"spb.bridge_priority"|"spb.cist_path_cost"|"spb.ect"|"spb.i_sid"|
    "spb.mcid.revision"|"spb.spsource_id"|"subclv.length"|"subclv.type"|"supported_itid"|"sysid_len"|"type"|"version"|
    "version2"}`
  | `juniper.${"bundle_id"|"direction"|"ext.type"|"ext.value"|"flags"|"input_interface"|"proto"|"sa_index"|"sa_type"|
    "service_id"|"service_set_id"|"spi"|"vlan"}`
  | `kafka.${"api_key"|"api_version"|"correlation_id"|"error"|"leader_id"|"len"|"max_bytes"|"max_wait_time"|"min_bytes"|
    "node_id"|"partition_id"|"port"|"request_frame"|"request_key"|"required_acks"|"response_key"|"throttle_time"|
    "timeout"}`
  | `kerberos.${"cipher_length"|"error_code"|"kvno"|"lifetime"|"msg_type"|"pvno"|"request_length"|"ticket_length"}`
  | `l2tp.${"avp.assigned_session_id"|"avp.assigned_tunnel_id"|"avp.error_code"|"avp.message_type"|"avp.number"|
    "avp.type"|"avp.vendor_id"|"flags"|"length"|"nr"|"ns"|"offset"|"result_code"|"session"|"tunnel"|"version"}`
  | `lacp.${"actor.key"|"actor.port"|"actor.port_priority"|"actor.state"|"actor.sys_priority"|"collector.max_delay"|
    "partner.key"|"partner.port"|"partner.port_priority"|"partner.state"|"partner.sys_priority"}`
  | `lane.${"client"|"opcode"|"protocol"|"version"}`
  | `lcp.${"code"|"identifier"|"length"|"magic_number"|"opt.algorithm"|"opt.asyncmap"|"opt.auth_protocol"|
    "opt.ep_disc_class"|"opt.length"|"opt.link_discrim"|"opt.magic_number"|"opt.mrru"|"opt.mru"|"opt.operation"|
    "opt.oui"|"opt.quality_protocol"|"opt.type"|"oui"|"rej_proto"|"secs_remaining"}`
  | `ldap.${"abandonRequest"|"authentication"|"derefAliases"|"messageID"|"protocolOp"|"response_to"|"resultCode"|
    "sasl_buffer_length"|"scope"|"sizeLimit"|"time"|"timeLimit"|"version"}`
  | `ldp.${"hdr.ldpid.lsid"|"hdr.pdu_len"|"hdr.version"|"msg.id"|"msg.len"|"msg.tlv.addrl.addr_family"|
    "msg.tlv.fec.len"|"msg.tlv.fec.pw.groupid"|"msg.tlv.fec.pw.pwid"|"msg.tlv.fec.pw.pwtype"|"msg.tlv.fec.type"|
    "msg.tlv.fec.vc.intparam.id"|"msg.tlv.fec.vc.intparam.mtu"|"msg.tlv.fec.vc.intparam.vccv.cctype"|
    "msg.tlv.fec.vc.intparam.vccv.cvtype"|"msg.tlv.ft_sess.flags"|"msg.tlv.ft_sess.reconn_to"|
    "msg.tlv.ft_sess.recovery_time"|"msg.tlv.generic.label"|"msg.tlv.hello.cnf_seqno"|"msg.tlv.hello.hold"|
    "msg.tlv.len"|"msg.tlv.mtu"|"msg.tlv.sess.ka"|"msg.tlv.sess.ver"|"msg.tlv.status.data"|"msg.tlv.status.msg.id"|
    "msg.tlv.type"|"msg.type"}`
  | `lisp.${"flags"|"keyid"|"loc.flags"|"loc.multicast_priority"|"loc.multicast_weight"|"loc.priority"|"loc.weight"|
    "mapping.act"|"mapping.eid.masklen"|"mapping.loccnt"|"mapping.ttl"|"mapping.ver"|"records"|"type"}`
  | `llap.${"addr"|"dst"|"src"|"type"}`
  | `llc.${"control"|"control.n_r"|"control.n_s"|"dsap"|"ssap"}`
  | `lldp.${"chassis.subtype"|"dcbx.control.ack"|"dcbx.control.seq"|"dcbx.feature.app.oui"|"dcbx.feature.app.prio"|
    "dcbx.feature.app.proto"|"dcbx.feature.app.sf"|"dcbx.feature.flags"|"dcbx.feature.numtcs"|
    "dcbx.feature.pfc.enabled"|"dcbx.feature.pg.per"|"dcbx.feature.pg.pgid"|"dcbx.feature.subtype"|"dcbx.ieee.app.prio"|
    "dcbx.ieee.app.proto"|"dcbx.ieee.app.sf"|"dcbx.ieee.ets.bandwidth"|"dcbx.ieee.ets.class"|"dcbx.ieee.ets.tsa"|
    "dcbx.ieee.flags"|"dcbx.ieee.pfc.enabled"|"dcbx.max_version"|"dcbx.type"|"dcbx.version"|
    "ieee.802_1.port_and_vlan_id_flag"|"ieee.802_1.port_proto_vlan.id"|"ieee.802_1.port_vlan.id"|"ieee.802_1.vlan.id"|
    "ieee.802_1qau.cnpv"|"ieee.802_1qau.ready"|"ieee.802_1qbg.cdcp.capacity"|"ieee.802_1qbg.cdcp.scid"|
    "ieee.802_1qbg.cdcp.svid"|"ieee.802_1qbg.evb.bridge_status"|"ieee.802_1qbg.evb.mode"|
    "ieee.802_1qbg.evb.station_status"|"ieee.802_3.aggregated_port_id"|"ieee.802_3.aggregation_status"|
    "ieee.802_3.mac_phy_auto_neg_status"|"ieee.802_3.max_frame_size"|"ieee.802_3.mdi_power_class"|
    "ieee.802_3.mdi_power_support"|"ieee.802_3.mdi_pse_pair"|"ieee.802_3.pmd_auto_neg_advertised_caps"|
    "ieee.802_3.pmd_mau_type"|"media.app_type"|"media.civic.type"|"media.civic.what"|"media.dscp"|"media.l2_prio"|
    "media.loc.altitude"|"media.loc.data_format"|"media.loc.datum"|"media.loc.latitude"|"media.loc.longitude"|
    "media.policy_flags"|"media.power.prio"|"media.power.source"|"media.power.value"|"media.subtype.caps"|
    "media.subtype.class"|"media.vlan_id"|"mgn.interface.number"|"mgn.interface.subtype"|"orgtlv.oui"|"orgtlv.subtype"|
    "port.subtype"|"time_to_live"|"tlv.enable_system_cap"|"tlv.len"|"tlv.system_cap"|"tlv.type"}`
  | `lmp.${"channel_status"|"concatenation"|"encoding"|"error"|"flags"|"header_flags"|"header_length"|
    "hellodeadinterval"|"hellointerval"|"id"|"link_type"|"max_ncc"|"max_nvc"|"maximum_reservable_bandwidth"|"min_ncc"|
    "min_nvc"|"minimum_reservable_bandwidth"|"monitoring"|"msg"|"number_of_data_links"|"obj.ctype"|"object_class"|
    "object_length"|"remote_id"|"rxseqnum"|"signal_type"|"subobject_type"|"switching"|"transmission_rate"|
    "transparency"|"txseqnum"|"uni_version"|"verify_interval"|"verify_transport_mechanism"|"verify_transport_response"|
    "verifydeadinterval"|"version"|"wavelength"}`
  | `loop.${"function"|"receipt_number"|"skipcount"}`
  | `lwapp.${"control.length"|"control.seqno"|"control.session_id"|"control.type"|"flags"|"fragment_id"|"length"|
    "slot_id"|"version"}`
  | `lwres.${"addrtype"|"authlen"|"authtype"|"class"|"flags"|"length"|"naddrs"|"naliases"|"nrdatas"|"nsigs"|"opcode"|
    "recvlen"|"result"|"rflags"|"serial"|"ttl"|"type"|"version"}`
  | `m3ua.${"correlation_identifier"|"message_class"|"message_length"|"message_type"|"network_appearance"|
    "parameter_length"|"parameter_tag"|"routing_context"|"version"}`
  | `macc.${"assigned_port"|"flags"|"grant_length"|"grant_start"|"opcode"|"pause_time"|"pending_grants"|"queue_bitmap"|
    "queue_report"|"sync_time"|"timestamp"}`
  | `macsec.${"an"|"pn"|"sl"|"tci"}`
  | `marker.${"requester_port"|"requester_trans_id"}`
  | `memcache.${"expiration"|"flags"|"value.length"}`
  | `mfr.${"element"|"flags"|"magic_number"|"message"|"sequence"}`
  | `mip6.${"bra.interval"|"flags"|"hlen"|"lifetime"|"mhtype"|"mobility_opt"|"ni.cni"|"ni.hni"|"nonce_index"|"proto"|
    "sequence"|"status"}`
  | `mobile.${"checksum"|"proto"}`
  | `mongo.${"compression.compressor"|"compression.original_opcode"|"compression.original_size"|"element.type"|
    "element.value.double"|"element.value.int"|"message_length"|"msg.flags"|"msg.sections.section.kind"|
    "number_returned"|"number_to_return"|"number_to_skip"|"opcode"|"request_id"|"response_to"}`
  | "mp.sseq"
  | `mpls.${"exp"|"label"|"ttl"}`
  | `mpls_echo.${"bfd_discriminator"|"msg_type"|"reply_mode"|"return_code"|"return_subcode"|"sender_handle"|"sequence"|
    "timestamp_rec"|"timestamp_sent"|"tlv.ds_map.addr_type"|"tlv.ds_map.if_index"|"tlv.ds_map.mtu"|
    "tlv.fec.l2cid_encap"|"tlv.fec.l2cid_vcid"|"tlv.fec.l2vpn_recv_ve_id"|"tlv.fec.l2vpn_send_ve_id"|"tlv.fec.len"|
    "tlv.fec.prefix_len"|"tlv.fec.rsvp_ip_lsp_id"|"tlv.fec.rsvp_ip_tun_id"|"tlv.fec.type"|"tlv.len"|"tlv.type"|
    "tlv.vendor_id"|"version"}`
  | `mplscp.${"code"|"identifier"|"length"|"magic_number"|"opt.length"|"opt.type"|"oui"|"rej_proto"|"secs_remaining"}`
  | `mptcp.${"addrid"|"checksum"|"datalvllen"|"flags"|"port"|"recvtok"|"sendrand"|"subflowseqno"|"subtype"|"version"}`
  | `mqtt.${"auth.reason_code"|"conack.val"|"conflags"|"connack.reason_code"|"disconnect.reason_code"|"hdrflags"|
    "kalive"|"len"|"msgid"|"msgtype"|"prop_number"|"property.topic_alias"|"property_id"|"property_len"|
    "puback.reason_code"|"pubcomp.reason_code"|"pubrec.reason_code"|"pubrel.reason_code"|"qos"|"sub.qos"|"suback.qos"|
    "suback.reason_code"|"subscription_options"|"unsuback.reason_code"|"ver"}`
  | `msdp.${"length"|"sa.entry_count"|"type"}`
  | "msnlb.unique_host_id"
  | `mysql.${"command"|"error_code"|"num_fields"|"num_params"|"packet_length"|"packet_number"|"protocol"|"rows"|
    "server_status"|"stmt_id"|"thread_id"|"warnings"}`
  | `nbdgm.${"dgram_id"|"dgram_len"|"flags"|"pkt_offset"|"src.port"|"type"}`
  | `nbns.${"class"|"count.add_rr"|"count.answers"|"count.auth_rr"|"count.queries"|"data_length"|"flags"|"flags.opcode"|
    "flags.rcode"|"id"|"name_flags"|"nb_flags"|"number_of_names"|"ttl"|"type"}`
  | `nbp.${"count"|"enum"|"net"|"node"|"op"|"port"|"tid"}`
  | `nbss.${"error_code"|"flags"|"length"|"retarget_port"|"type"}`
  | "nd.length"
  | `netbios.${"command"|"data1"|"data2"|"delimiter"|"hdr_len"|"local_session"|"remote_session"|"resp_corrl"|
    "xmit_corrl"}`
  | `nflog.${"family"|"ifindex_indev"|"ifindex_outdev"|"mark"|"res_id"|"uid"|"version"}`
  | `nfs.${"access_check"|"access_rights"|"atime.nsec"|"atime.sec"|"count3"|"count3_maxcount"|"ctime.nsec"|"ctime.sec"|
    "dtime.nsec"|"dtime.sec"|"fattr.rdev"|"fattr3.gid"|"fattr3.nlink"|"fattr3.type"|"fattr3.uid"|"fsinfo.dtpref"|
    "fsinfo.rtmax"|"fsinfo.rtmult"|"fsinfo.rtpref"|"fsinfo.wtmax"|"fsinfo.wtmult"|"fsinfo.wtpref"|"fsstat.invarsec"|
    "gid3"|"mode3"|"mtime.nsec"|"mtime.sec"|"pathconf.linkmax"|"pathconf.name_max"|"procedure_v2"|"procedure_v3"|
    "procedure_v4"|"specdata1"|"specdata2"|"statfs.bavail"|"statfs.bfree"|"statfs.blocks"|"statfs.bsize"|"statfs.tsize"|
    "status"|"type"|"uid3"|"write.committed"|"write.stable"}`
  | `nhrp.${"code"|"err.code"|"flags"|"hdr.afn"|"hdr.hopcnt"|"hdr.op.type"|"hdr.pro.type"|"hdr.version"|"htime"|"mtu"|
    "pref"|"prefix"|"reqid"|"traffic.code"}`
  | `nsh.${"contextheader"|"length"|"mdtype"|"metadataclass"|"metadatalen"|"metadatatype"|"nextproto"|"si"|"spi"|"ttl"|
    "version"}`
  | `nsp.${"acknum"|"data_length"|"disc_reason"|"dst_link"|"fc_val"|"flow_control"|"info"|"msg_type"|"segnum"|"segsize"|
    "services"|"src_link"}`
  | `ntp.${"ctrl.associd"|"ctrl.count"|"ctrl.flags2.opcode"|"ctrl.offset"|"ctrl.sequence"|"ctrl.status"|"flags.li"|
    "flags.mode"|"flags.vn"|"keyid"|"org"|"ppoll"|"precision"|"rec"|"reftime"|"rootdelay"|"rootdispersion"|"stratum"|
    "xmt"}`
  | "null.family"
  | `oam.${"cell_type"|"clp"|"correlation_tag"|"crc"|"failure_type"|"function_type"|"payload_type"|"vci"|"vpi"}`
  | `oampdu.${"code"|"event.sequence"|"event.timestamp"|"event.total_events"|"flags"|"info.oam_config"|"info.oui"|
    "info.pdu_config"|"info.revision"|"info.state"|"info.vendor"|"info.version"|"lpbk.commands"|"tlv.type"}`
  | `olsr.${"ansn"|"gateway.downlink"|"gateway.flags"|"gateway.uplink"|"hop_count"|"htime"|"link_message_size"|
    "link_type"|"lq"|"message_seq_num"|"message_size"|"message_type"|"nlq"|"ns.count"|"ns.type"|"ns.version"|
    "packet_len"|"packet_seq_num"|"prefix_length"|"ttl"|"vtime"|"willingness"}`
  | `openflow.${"action_len"|"action_type"|"actions"|"auxiliary_id"|"bsn.copy_stage"|"bsn.index"|
    "bsn.report_mirror_ports"|"bsn.service"|"bsn.status"|"buffer_id"|"capabilities"|"command"|"config_flags"|"dl_type"|
    "dl_vlan"|"dl_vlan_pcp"|"duration_nsec"|"duration_sec"|"error.code"|"error.type"|"flags"|"flow_count"|
    "flow_removed_mask"|"hard_timeout"|"hello.bitmap"|"hello.type"|"idle_timeout"|"in_port"|"length"|"max_entries"|
    "max_len"|"miss_send_len"|"n_buffers"|"n_tables"|"nw_proto"|"nw_tos"|"out_port"|"packet_in_mask"|"port_advertised"|
    "port_config"|"port_curr"|"port_curr_speed"|"port_mask"|"port_max_speed"|"port_no"|"port_peer"|"port_state"|
    "port_status_mask"|"port_supported"|"priority"|"queue_id"|"queue_property"|"queue_rate"|"reason"|"role"|
    "stats_type"|"subtype"|"table_config"|"table_id"|"total_len"|"tp_dst"|"tp_src"|"type"|"vendor"|"version"|
    "wildcards"|"xid"}`
  | "osi.nlpid"
  | `osinlcp.${"code"|"identifier"|"length"|"magic_number"|"opt.length"|"opt.type"|"oui"|"rej_proto"|"secs_remaining"}`
  | `ospf.${"at.auth_data_len"|"at.auth_type"|"at.sa_id"|"auth.crypt.data_length"|"auth.crypt.key_id"|
    "auth.crypt.seq_nbr"|"auth.type"|"checksum"|"db.dd_sequence"|"db.interface_mtu"|"dbd"|"hello.hello_interval"|
    "hello.interface_id"|"hello.router_dead_interval"|"hello.router_priority"|"instance_id"|"lls.checksum"|
    "lls.data_length"|"lls.ext.options"|"ls.number_of_lsas"|"lsa"|"lsa.age"|"lsa.asext.extrttag"|"lsa.chksum"|
    "lsa.length"|"lsa.router.linktype"|"lsa.router.metric0"|"lsa.seqnum"|"lsa.tos"|"lsid.opaque_id"|"lsid_opaque_type"|
    "metric"|"mpls.bc"|"mpls.bc.model_id"|"mpls.encoding"|"mpls.link_max_bw"|"mpls.link_max_reservable_bw"|
    "mpls.linkcolor"|"mpls.linktype"|"mpls.local_id"|"mpls.max_lsp_bw"|"mpls.protection_capability"|"mpls.remote_id"|
    "mpls.shared_risk_link_group"|"mpls.switching_type"|"mpls.te_metric"|"mpls.unreserved_bw"|"msg"|"packet_length"|
    "prefix_length"|"ri.options"|"tlv_length"|"tlv_type"|"v2.grace.period"|"v2.grace.reason"|"v2.lls.sequence_number"|
    "v2.options"|"v2.router.lsa.flags"|"v3.as.external.flags"|"v3.lsa"|"v3.lsa.external_route_tag"|
    "v3.lsa.interface_id"|"v3.lsa.neighbor_interface_id"|"v3.lsa.num_prefixes"|"v3.lsa.referenced_ls_type"|
    "v3.lsa.router_priority"|"v3.lsa.type"|"v3.options"|"v3.prefix.options"|"v3.router.lsa.flags"|"version"}`
  | `otv.${"flags"|"instance"|"overlay"}`
  | `pap.${"code"|"identifier"|"length"}`
  | `pflog.${"action"|"af"|"dir"|"length"|"reason"|"rulenr"|"subrulenr"}`
  | `pgm.${"ack.maxsqn"|"genopts.len"|"genopts.type"|"hdr.dport"|"hdr.sport"|"hdr.tsdulen"|"hdr.type"|"nak.sqn"|
    "opts.ccdata.tstamp"|"opts.curr_tgsize"|"opts.fragment.first_sqn"|"opts.fragment.fragment_offset"|
    "opts.fragment.total_length"|"opts.join.min_join"|"opts.nak.sqn"|"opts.nak_bo_ivl.bo_ivl"|
    "opts.nak_bo_ivl.bo_ivl_sqn"|"opts.nak_bo_rng.max_bo_ivl"|"opts.nak_bo_rng.min_bo_ivl"|"opts.parity_grp"|
    "opts.parity_prm.prm_grp"|"opts.tlen"|"poll.backoff_ivl"|"poll.matching_bmask"|"poll.rand_str"|"poll.round"|
    "poll.sqn"|"spm.lead"|"spm.sqn"|"spm.trail"}`
  | `pgsql.${"authtype"|"field.count"|"length"|"pid"|"returns"|"rows"|"status"|"version_major"|"version_minor"}`
  | `pim.${"bsr_priority"|"cksum"|"df_elect.interval"|"df_elect.subtype"|"dr_priority"|"fragment_tag"|"frp_count"|
    "generation_id"|"hash_mask_len"|"holdtime"|"mask_len"|"metric"|"metric_pref"|"numgroups"|"numjoins"|"numprunes"|
    "optionlength"|"optiontype"|"override_interval"|"prefix_count"|"priority"|"propagation_delay"|"register_flag"|
    "rp_count"|"source_addr.flags"|"state_refresh_interval"|"state_refresh_version"|"type"|"version"}`
  | `pimv1.${"code"|"holdtime"|"mask_len"|"metric"|"metric_pref"|"mode"|"numjoins"|"numprunes"|"version"}`
  | `pktap.${"dlt"|"hdrlen"|"pid"|"rectype"}`
  | `portmap.${"port"|"proc"|"procedure_v2"|"prog"|"proto"|"version"}`
  | `ppi.${"dlt"|"length"|"version"}`
  | `ppp.${"direction"|"protocol"}`
  | `ppp_hdlc.${"address"|"control"|"protocol"}`
  | `pppoe.${"code"|"payload_length"|"session_id"|"tag.type"|"type"|"version"}`
  | `pptp.${"alignment_errors"|"bearer_capabilities"|"bearer_type"|"buffer_overruns"|"call_id"|"call_serial_number"|
    "cause"|"connect_speed"|"control_message_type"|"crc_errors"|"dialed_number_length"|"dialing_number_length"|"error"|
    "firmware_revision"|"framing_capabilities"|"framing_errors"|"framing_type"|"hardware_overruns"|"identifier"|
    "length"|"magic_cookie"|"maximum_bps"|"maximum_channels"|"minimum_bps"|"packet_processing_delay"|
    "packet_receive_window_size"|"peer_call_id"|"phone_number_length"|"physical_channel_id"|"protocol_version"|"reason"|
    "receive_accm"|"result"|"send_accm"|"timeout_errors"|"type"}`
  | "prism.msgcode"
  | `process.${"pid"|"uid"}`
  | `protobuf.${"field.number"|"field.value.length"|"field.wiretype"}`
  | `proxy.${"dstport"|"port"|"srcport"|"v2.addr_family"|"v2.cmd"|"v2.length"|"v2.protocol"|"v2.tlv.length"|
    "v2.tlv.ssl.client"|"v2.tlv.ssl.verify"|"v2.tlv.type"|"version"}`
  | `ptp.${"v2.an.grandmasterclockaccuracy"|"v2.an.grandmasterclockclass"|"v2.an.grandmasterclockvariance"|
    "v2.an.localstepsremoved"|"v2.an.origincurrentutcoffset"|"v2.an.priority1"|"v2.an.priority2"|"v2.controlfield"|
    "v2.correction.fraction"|"v2.correction.ns"|"v2.domainnumber"|"v2.flags"|"v2.logmessageperiod"|"v2.majorsdoid"|
    "v2.messagelength"|"v2.messagetype"|"v2.messagetypespecific"|"v2.minorsdoid"|"v2.minorversionptp"|"v2.mm.action"|
    "v2.mm.boundaryhops"|"v2.mm.startingboundaryhops"|"v2.peer.portid"|"v2.sequenceid"|"v2.sourceportid"|
    "v2.timesource"|"v2.timestamp.nanoseconds"|"v2.timestamp.seconds"|"v2.versionptp"}`
  | `q2931.${"call_ref"|"message_type"}`
  | `q933.${"dlci"|"information_element"|"link_status"|"link_verification.rxseq"|"link_verification.txseq"|
    "message_type"|"report_type"}`
  | `quic.${"ack.largest_acknowledged"|"cc.error_code"|"cc.error_code.app"|"crypto.length"|"crypto.offset"|"frame_type"|
    "header_form"|"length"|"long.packet_type"|"nci.sequence"|"packet_number"|"rsts.application_error_code"|
    "rsts.final_size"|"rsts.stream_id"|"ss.application_error_code"|"ss.stream_id"|"stream.length"|"stream.offset"|
    "stream.stream_id"|"supported_version"|"version"}`
  | `radiotap.${"ampdu.reference"|"antenna"|"channel.flags"|"channel.freq"|"datarate"|"db_antnoise"|"db_antsignal"|
    "db_txattenuation"|"dbm_antnoise"|"dbm_antsignal"|"fhss.hopset"|"fhss.pattern"|"flags"|"length"|"mcs.bw"|"mcs.fec"|
    "mcs.format"|"mcs.gi"|"mcs.index"|"mcs.stbc"|"quality"|"rxflags"|"txattenuation"|"txpower"|"vht.bw"|"vht.coding"|
    "vht.gi"|"vht.mcs"|"vht.nss"}`
  | `radius.${"avp.length"|"avp.number"|"avp.prefix_length"|"avp.tag"|"avp.type"|"avp.vendor_id"|"avp.vendor_len"|
    "avp.vendor_type"|"code"|"id"|"length"}`
  | `request.${"dstport"|"duration"|"port"|"request_bytes"|"response_bytes"|"srcport"|"stream"|"wait"}`
  | `resp.${"array.length"|"bulk_string.length"}`
  | `rip.${"auth.type"|"auth_data_len"|"command"|"digest_offset"|"family"|"key_id"|"metric"|"route_tag"|"seq_num"|
    "version"}`
  | `ripng.${"cmd"|"rte.metric"|"rte.prefix_length"|"rte.route_tag"|"version"}`
  | `rpc.${"auth.flavor"|"auth.gid"|"auth.uid"|"fraglen"|"msgtyp"|"procedure"|"program"|"programversion"|"replystat"|
    "state_accept"|"state_auth"|"state_reject"|"version"|"version.max"|"version.min"|"xid"}`
  | `rpki_rtr.${"as_number"|"error_code"|"flags"|"length"|"length_pdu"|"max_length"|"pdu_type"|"prefix_length"|
    "serial_number"|"session_id"|"version"}`
  | `rrcp.${"authkey"|"chip_id"|"downlink_port"|"opcode"|"protocol"|"regaddr"|"regdata"|"uplink_port"|"vendor_id"}`
  | `rsvp.${"ctype"|"dste.classtype"|"ero_rro_subobjects.flags"|"error.error_code"|"error_value"|
    "fast_reroute.bandwidth"|"fast_reroute.exclude_any"|"fast_reroute.hop_limit"|"fast_reroute.include_all"|
    "fast_reroute.include_any"|"flags"|"gen_uni.logical_port_id"|"gen_uni.service_level"|"hello.destination_instance"|
    "hello.source_instance"|"hold_priority"|"hop.logical_interface"|"intserv.error_term"|"intserv.hop_count"|
    "intserv.latency"|"intserv.mtu"|"intserv.path_bandwidth"|"intserv.peak_data_rate"|"intserv.rate"|"intserv.service"|
    "intserv.slack_term"|"intserv.token_bucket_rate"|"intserv.token_bucket_size"|"label.label"|"label.waveband_id"|
    "label_request.dlci"|"label_request.g_pid"|"label_request.l3pid"|"label_request.lsp_encoding_type"|
    "label_request.switching_type"|"label_request.vci"|"label_request.vpi"|"label_set.action"|"label_set.type"|"length"|
    "maximum_packet_size"|"message_checksum"|"message_id.epoch"|"message_id.message_id"|"message_length"|
    "minimum_policed_unit"|"msg"|"object"|"object_flags"|"parameter"|"refresh_interval"|"restart_cap.recovery_time"|
    "restart_cap.restart_time"|"sender.flow_label"|"sender.lsp_id"|"sender.port"|"sender.sub_group_id"|"sending_ttl"|
    "session.p2mp_id"|"session.port"|"session.proto"|"session.tunnel_id"|"setup_priority"|"style.style"|"type"|
    "version"}`
  | `rtcp.${"length"|"pt"|"rc"|"sender.octetcount"|"sender.packetcount"|"senderssrc"|"ssrc.cum_nr"|"ssrc.dlsr"|
    "ssrc.ext_high"|"ssrc.fraction"|"ssrc.identifier"|"ssrc.jitter"|"ssrc.lsr"|"timestamp.ntp.lsw"|"timestamp.ntp.msw"|
    "timestamp.rtp"}`
  | `rtp.${"cc"|"p_type"|"seq"|"ssrc"|"timestamp"|"version"}`
  | "rtsp.status"
  | `rx.${"abort_code"|"ack_type"|"bufferspace"|"callnumber"|"cid"|"epoch"|"first"|"flags"|"if_mtu"|"max_mtu"|
    "max_packets"|"maxskew"|"reason"|"rwind"|"securityindex"|"seq"|"serial"|"serviceid"|"type"}`
  | `sctp.${"checksum"|"chunk_flags"|"chunk_length"|"chunk_type"|"data_payload_proto_id"|"data_sid"|"data_ssn"|
    "data_tsn_raw"|"dstport"|"init_credit"|"init_initial_tsn"|"init_nr_in_streams"|"init_nr_out_streams"|"initiate_tag"|
    "port"|"sack_a_rwnd"|"sack_cumulative_tsn_ack_raw"|"sack_duplicate_tsn"|"sack_gap_block_end"|"sack_gap_block_start"|
    "sack_number_of_duplicated_tsns"|"sack_number_of_gap_blocks"|"srcport"|"verification_tag"}`
  | `sflow.${"broadcast_pkts"|"cpu_1m"|"cpu_5m"|"cpu_5s"|"discards"|"dot12InDataErrors"|"dot12InHighPriorityFrames"|
    "dot12InIPMErrors"|"dot12InNormPriorityFrames"|"dot12InNullAddressedFrames"|"dot12InOversizeFrameErrors"|
    "dot12OutHighPriorityFrames"|"dot12TransitionIntoTrainings"|"dot3StatsAlignmentErrors"|
    "dot3StatsCarrierSenseErrors"|"dot3StatsDeferredTransmissions"|"dot3StatsExcessiveCollisions"|"dot3StatsFCSErrors"|
    "dot3StatsFrameTooLongs"|"dot3StatsInternalMacReceiveErrors"|"dot3StatsInternalMacTransmitErrors"|
    "dot3StatsLateCollisions"|"dot3StatsMultipleCollisionFrames"|"dot3StatsSQETestErrors"|
    "dot3StatsSingleCollisionFrames"|"dot3StatsSymbolErrors"|"ethernet.length"|"ethernet.packet_type"|
    "flow_sample.dropped_packets"|"flow_sample.input_interface"|"flow_sample.output_interface"|
    "flow_sample.sample_pool"|"flow_sample.sampling_rate"|"header.frame_length"|"header.payload_stripped"|
    "header.sampled_header_length"|"header_protocol"|"ifdirection"|"ifinbcast"|"ifindex"|"ifindisc"|"ifinerr"|
    "ifinmcast"|"ifinpkt"|"ifinunk"|"ifoutbcast"|"ifoutdisc"|"ifouterr"|"ifoutmcast"|"ifoutpkt"|"ifpromisc"|"ifstatus"|
    "iftype"|"multicast_pkts"|"numsamples"|"pri.in"|"pri.out"|"record.enterprise"|"record.format"|"record.length"|
    "sample.length"|"sample.records"|"sample.sequence_number"|"sample.source_id_index"|"sample.source_id_type"|
    "sample.type"|"sequence_number"|"sub_agent_id"|"sysuptime"|"ucast_pkts"|"version"|"vlan.in"|"vlan.out"|"vlan_id"}`
  | "sip.status_code"
  | `slarp.${"mysequence"|"ptype"|"reliability"|"uptime"|"yoursequence"}`
  | `slip.${"change_mask"|"connection"|"direction"|"type"}`
  | `sll.${"etype"|"halen"|"hatype"|"ifindex"|"ltype"|"pkttype"}`
  | `slow.${"subtype"|"version"}`
  | `smb.${"access"|"access.time"|"access_mask"|"action"|"andxoffset"|"ansi_pwlen"|"bcc"|"blocksize"|"bpu"|
    "change.time"|"cmd"|"command_flags"|"count"|"create.action"|"create.disposition"|"create.time"|"create_options"|
    "data_disp"|"data_len"|"data_offset"|"dc"|"dialect.index"|"echo.count"|"echo.seq_num"|"end_of_search"|"error_class"|
    "error_code"|"fid"|"file_attribute"|"file_name_len"|"file_size"|"file_type"|"flags"|"flags2"|"free_units"|
    "impersonation.level"|"info_level"|"ipc_state"|"is_directory"|"last_name_offset"|"last_write.time"|"lock.length"|
    "lock.pid"|"lock.type"|"locking.num_locks"|"locking.num_unlocks"|"max_buf"|"max_mpx_count"|"max_raw"|"max_vcs"|
    "maxcount"|"mdc"|"mgid"|"mid"|"mincount"|"mode"|"mpc"|"msc"|"nt_status"|"offset"|"offset_high"|"open.function"|
    "oplock.level"|"pc"|"pd"|"pid"|"po"|"pwlen"|"remaining"|"rfid"|"sc"|"search.attribute"|"search_count"|
    "security.flags"|"security_blob_len"|"server_cap"|"server_date_time"|"server_fid"|"server_timezone"|"session_key"|
    "share_access"|"sm"|"tdc"|"tid"|"timeout"|"tpc"|"trans2.cmd"|"uid"|"unicode_pwlen"|"units"|"vc"|"wct"|
    "write.mode"}`
  | `smb2.${"chain_offset"|"cmd"|"credit.charge"|"credits.granted"|"credits.requested"|"dialect"|"flags"|
    "header.comp_transform.comp_alg"|"header.comp_transform.original_size"|"header.transform.msg_size"|"nt_status"|
    "pid"|"read_length"|"tid"|"write_length"}`
  | "smtp.response.code"
  | `snap.${"oui"|"pid"}`
  | `snmp.${"data"|"error_index"|"error_status"|"generic_trap"|"max_repetitions"|"msgAuthoritativeEngineBoots"|
    "msgAuthoritativeEngineTime"|"msgFlags"|"msgID"|"msgMaxSize"|"msgSecurityModel"|"non_repeaters"|"request_id"|
    "specific_trap"|"time_stamp"|"value.g32"|"value.int"|"value.timeticks"|"version"}`
  | `someip.${"clientid"|"interfaceversion"|"length"|"messagetype"|"methodid"|"protoversion"|"returncode"|"serviceid"|
    "sessionid"}`
  | `stp.${"agree_flags"|"bridge.ext"|"bridge.prio"|"cist_bridge.ext"|"cist_bridge.prio"|"cist_internal_root_path_cost"|
    "cist_remaining_hops"|"config_revision_level"|"edge_count"|"flags"|"flags.port_role"|"forward"|"hello"|"max_age"|
    "msg_age"|"msti.bridge_priority"|"msti.flags"|"msti.msti_id"|"msti.port_priority"|"msti.priority"|
    "msti.remaining_hops"|"msti.root_cost"|"port"|"protocol"|"root.cost"|"root.ext"|"root.prio"|"type"|"version"}`
  | "symantec.type"
  | `syslog.${"facility"|"level"}`
  | `tcp.${"ack"|"ack_raw"|"analysis.ack_rtt"|"analysis.bytes_in_flight"|"analysis.duplicate_ack_num"|
    "analysis.initial_rtt"|"analysis.rto"|"checksum"|"checksum.status"|"completeness"|"dst_port"|"dstport"|"flags"|
    "hdr_len"|"len"|"nxtseq"|"option_kind"|"option_len"|"options.ao.keyid"|"options.ao.rnextkeyid"|"options.cc_value"|
    "options.echo_value"|"options.experimental.exid"|"options.mss_val"|"options.sack_le"|"options.sack_le_raw"|
    "options.sack_re"|"options.sack_re_raw"|"options.scps.connection_id"|"options.scps.vector"|
    "options.timestamp.tsecr"|"options.timestamp.tsval"|"options.user_to_val"|"options.wscale.shift"|"port"|"seq"|
    "seq_raw"|"sessionID"|"src_port"|"srcport"|"stream"|"time_delta"|"time_relative"|"urgent_pointer"|"window_size"|
    "window_size_scalefactor"|"window_size_value"}`
  | `telnet.${"cmd"|"subcmd"}`
  | `tftp.${"block"|"error.code"|"opcode"}`
  | `tipc.${"broadcast_ack"|"dest_port"|"gap_after"|"gap_to"|"hdr_size"|"last_sent"|"link_ack"|"link_sequence"|
    "link_tolerance"|"media_id"|"message_count"|"msg_size"|"msg_type"|"network_id"|"next_sent"|"node_signature"|
    "orig_port"|"sequence_gap"|"session"|"transport_sequence"|"usr"|"ver"}`
  | `tls.${"alert_message.desc"|"alert_message.level"|"handshake.ciphersuite"|"handshake.comp_method"|
    "handshake.extension.type"|"handshake.extensions.supported_version"|"handshake.extensions_supported_group"|
    "handshake.length"|"handshake.sig_hash_alg"|"handshake.type"|"handshake.version"|"record.content_type"|
    "record.length"|"record.version"}`
  | `tr.${"ac"|"bridge"|"fc"|"rif"|"ring"}`
  | `tsp.${"hopcnt"|"sec"|"sequence"|"type"|"usec"|"version"}`
  | `tzsp.${"encap"|"type"|"version"}`
  | `udld.${"checksum"|"flags"|"message_interval"|"opcode"|"sequence"|"timeout_interval"|"tlv.type"|"version"}`
  | `udp.${"checksum"|"dst_port"|"dstport"|"length"|"port"|"src_port"|"srcport"|"stream"}`
  | `usb.${"bus_id"|"device_address"|"endpoint_address"|"transfer_type"|"urb_type"}`
  | `vat.${"conference"|"format"|"speakers"|"timestamp"}`
  | `vlan.${"etype"|"id"|"priority"}`
  | `vqp.${"error"|"object_type"|"sequence"|"type"|"version"}`
  | `vrrp.${"addr_count"|"adver_int"|"auth_type"|"checksum"|"prio"|"short_adver_int"|"type"|"version"|"virt_rtr_id"}`
  | `vsock.${"dst_port"|"op"|"src_port"|"trans"|"virtio.buf_alloc"|"virtio.flags"|"virtio.fwd_cnt"|"virtio.len"|
    "virtio.op"|"virtio.type"}`
  | `vtp.${"code"|"conf_rev_num"|"followers"|"seq_num"|"start_value"|"version"|"vlan_info.802_10_index"|
    "vlan_info.isl_vlan_id"|"vlan_info.mtu_size"|"vlan_info.status"|"vlan_info.tlv_type"|"vlan_info.tlv_value"|
    "vlan_info.vlan_type"}`
  | `vxlan.${"flags"|"vni"}`
  | `vxlan_gpe.${"flags"|"next_proto"|"vni"}`
  | `wb.${"first_sequence"|"flags"|"last_sequence"|"offset"|"operation"|"page.number"|"slot"|"type"}`
  | `wccp.${"alternative_bucket"|"primary_bucket"|"service_id"}`
  | `websocket.${"opcode"|"payload.close.status_code"|"payload_length"|"payload_length_ext_16"|"payload_length_ext_64"|
    "rsv"}`
  | `wlan.${"aid"|"ba.control"|"ds.current_channel"|"duration"|"fc.subtype"|"fc.type"|"fc.type_subtype"|
    "fixed.action_code"|"fixed.aid"|"fixed.auth.alg"|"fixed.auth_seq"|"fixed.beacon"|"fixed.capabilities"|
    "fixed.category_code"|"fixed.mesh_flags"|"fixed.mesh_sequence"|"fixed.mesh_ttl"|"fixed.reason_code"|"fixed.ssc"|
    "fixed.status_code"|"flags"|"frag"|"qos"|"seq"|"supported_rates"|"tag.number"|"wep.iv"|"wep.key"}`
  | "wlancap.length"
  | `wpan.${"asoc.addr"|"assoc.status"|"aux_sec.frame_counter"|"aux_sec.key_id_mode"|"aux_sec.key_index"|
    "aux_sec.sec_level"|"beacon_order"|"cap"|"capabilities"|"cmd"|"disassoc.reason"|"dst16"|"dst_pan"|"fcf"|"fcs"|
    "frame_type"|"gts.count"|"gtsreq.length"|"header_ie.id"|"mlme.ie.id"|"payload_ie.id"|"pending16"|"realign.channel"|
    "realign.pan"|"seq_no"|"src16"|"src_pan"|"superframe_order"|"version"}`
  | `wpan_tap.${"length"|"version"}`
  | `zep.${"channel_id"|"device_id"|"length"|"lqi"|"seqno"|"time"|"type"|"version"}`
  | "zephyr.kind"
  | `zmtp.${"flags"|"frame_offset"}`;

/** The fields of type bigint. */
export type BigintField =
  | `afs.${"fs.flength64"|"fs.length64"|"fs.offset64"}`
  | `amqp.${"header.body-size"|"method.arguments.delivery_tag"}`
  | "bgp.update.attribute.aigp.accu_igp_metric"
  | "carp.counter"
  | "forces.correlator"
  | "frame.drop_count"
  | `http3.${"goaway.id"|"push_id"|"settings.extended_connect"|"settings.id"|"settings.max_field_section_size"|
    "settings.qpack.blocked_streams"|"settings.qpack.max_table_capacity"|"settings.value"}`
  | "isis.lsp.64_bit_administrative_tag"
  | "kafka.offset"
  | `lisp.${"nonce"|"siteid"}`
  | "macsec.sci"
  | `mip6.${"cookie"|"token"}`
  | `mongo.${"cursor_id"|"element.value.int64"}`
  | `mptcp.${"rawdataack"|"rawdataseqno"|"recvkey"|"sendkey"|"sendtrunchmac"}`
  | `mysql.${"affected_rows"|"insert_id"}`
  | `nfs.${"cookie3"|"fattr3.fileid"|"fattr3.fsid"|"fattr3.size"|"fsinfo.maxfilesize"|"fsstat3_resok.abytes"|
    "fsstat3_resok.afiles"|"fsstat3_resok.fbytes"|"fsstat3_resok.ffiles"|"fsstat3_resok.tbytes"|"fsstat3_resok.tfiles"|
    "offset3"|"verifier"|"wcc_attr.size"}`
  | `oampdu.${"event.errors"|"event.threshold"|"event.total_errors"|"event.window"}`
  | `openflow.${"byte_count"|"collisions"|"cookie"|"datapath_id"|"generation_id"|"lookup_count"|"matched_count"|
    "packet_count"|"rx_bytes"|"rx_crc_err"|"rx_dropped"|"rx_errors"|"rx_frame_err"|"rx_over_err"|"rx_packets"|
    "tx_bytes"|"tx_dropped"|"tx_errors"|"tx_packets"}`
  | "ospf.at.crypto_seq_nbr"
  | "protobuf.field.value.uint64"
  | `ptp.${"v2.an.grandmasterclockidentity"|"v2.clockidentity"|"v2.peer.clockidentity"}`
  | "radiotap.mactime"
  | "resp.integer"
  | "rsvp.integrity.sequence_number"
  | `sflow.${"dot12HCInHighPriorityOctets"|"dot12HCInNormPriorityOctets"|"dot12HCOutHighPriorityOctets"|
    "dot12InHighPriorityOctets"|"dot12InNormPriorityOctets"|"dot12OutHighPriorityOctets"|"free_memory"|"ifinoct"|
    "ifoutoct"|"ifspeed"|"octets"|"total_memory"}`
  | `smb.${"alloc_size64"|"end_of_file"}`
  | `smb2.${"aid"|"file_offset"|"msg_id"|"sesid"}`
  | "snmp.value.counter"
  | `vsock.${"dst_cid"|"src_cid"}`
  | "wlan.fixed.timestamp"
  | "zmtp.length";

/** The fields of type bool. */
export type BooleanField =
  | `amqp.${"method.arguments.durable"|"method.arguments.mandatory"|"method.arguments.multiple"|
    "method.arguments.no_ack"|"method.arguments.nowait"|"method.arguments.redelivered"|"method.arguments.requeue"}`
  | `arp.${"isannouncement"|"isgratuitous"|"isprobe"}`
  | "atm.transmitted"
  | `atp.${"eom"|"sts"|"xo"}`
  | `bgp.${"cap.gr.flag.pfs"|"cap.gr.timers.restart_flag"}`
  | "ccp.opt.p"
  | "cdp.duplex"
  | "dccp.x"
  | `dns.${"flags.authenticated"|"flags.authoritative"|"flags.checkdisable"|"flags.recavail"|"flags.recdesired"|
    "flags.response"|"flags.truncated"|"qry.qu"|"resp.cache_flush"|"resp.z.do"}`
  | `dsa.${"cfi"|"tagged"}`
  | `edsa.${"cfi"|"tagged"}`
  | "erspan.truncated"
  | `eth.${"dst.ig"|"dst.lg"|"ig"|"lg"|"src.ig"|"src.lg"}`
  | `fr.${"becn"|"cr"|"de"|"fecn"}`
  | `frame.${"invalid"|"truncated"}`
  | `http.${"request"|"response"}`
  | `http2.${"exclusive"|"flags.ack.ping"|"flags.ack.settings"|"flags.eh"|"flags.end_stream"|"flags.padded"|
    "flags.priority"}`
  | "icmp.mpls.s"
  | `icmpv6.${"mld.flag.s"|"rpl.dio.flag.g"}`
  | "ieee8021ad.dei"
  | `ip.${"flags.df"|"flags.mf"|"flags.rb"}`
  | "ipv6.fraghdr.more"
  | "isakmp.criticalpayload"
  | `isis.${"lsp.distribution"|"lsp.overload"|"lsp.partition_repair"}`
  | `l2tp.${"avp.hidden"|"avp.mandatory"}`
  | `ldp.${"msg.tlv.fec.pw.controlword"|"msg.tlv.hello.requested"|"msg.tlv.hello.targeted"|"msg.tlv.sess.advbit"|
    "msg.tlv.sess.ldetbit"|"msg.tlv.status.ebit"}`
  | "lisp.mapping.auth"
  | `lmp.${"allocated"|"negotiable"|"transmit"}`
  | `mongo.${"element.value.bool"|"msg.flags.moretocome"}`
  | `mp.${"first"|"last"}`
  | "mpls.bottom"
  | "mptcp.backup"
  | `mqtt.${"conack.flags.sp"|"conflag.cleansess"|"dupflag"|"retain"}`
  | "nbns.flags.response"
  | `nfs.${"pathconf.case_insensitive"|"pathconf.case_preserving"|"pathconf.chown_restricted"|"pathconf.no_trunc"|
    "read.eof"}`
  | "nsh.oam"
  | `ntp.${"ctrl.flags2.error"|"ctrl.flags2.more"|"ctrl.flags2.r"}`
  | "oam.loopback_request"
  | "ospf.lsa.asext.type"
  | "pgsql.frontend"
  | `pim.${"rpt"|"t"}`
  | "portmap.answer"
  | `quic.${"key_phase"|"spin_bit"|"stream.fin"}`
  | `request.${"encrypted"|"failed"}`
  | "rpc.lastfrag"
  | "rrcp.reply"
  | "rsvp.loose_hop"
  | `rtp.${"ext"|"marker"}`
  | "smb.flags.response"
  | `smb2.${"flags.response"|"flags.signature"}`
  | `tcp.${"analysis.ack_lost_segment"|"analysis.duplicate_ack"|"analysis.fast_retransmission"|"analysis.flags"|
    "analysis.keep_alive"|"analysis.keep_alive_ack"|"analysis.lost_segment"|"analysis.out_of_order"|
    "analysis.retransmission"|"analysis.reused_ports"|"analysis.spurious_retransmission"|"analysis.window_full"|
    "analysis.window_update"|"analysis.zero_window"|"analysis.zero_window_probe"|"analysis.zero_window_probe_ack"|
    "flags.ack"|"flags.cwr"|"flags.ece"|"flags.fin"|"flags.push"|"flags.reset"|"flags.syn"|"flags.urg"|"from_client"}`
  | "udp.from_client"
  | `udpencap.${"nat_keepalive"|"non_esp_marker"}`
  | "vat.new_talkspurt"
  | "vlan.dei"
  | `wccp.${"alternative_bucket_used"|"dynamic_service"|"unavailable"}`
  | `websocket.${"fin"|"mask"|"pmc"}`
  | `wlan.${"fc.protected"|"fc.retry"}`
  | "wpan.fcs_ok"
  | "zep.lqi_mode"
  | "zmtp.more";

/** The fields of type string, ipv4, ipv6, ip, mac. */
export type StringField =
  | `_ws.${"col.Destination"|"col.Info"|"col.Protocol"|"col.Source"}`
  | "aarp.src.hw_mac"
  | `afs.${"bos.cell"|"bos.cmd"|"bos.host"|"bos.instance"|"bos.path"|"bos.type"|"bos.user"|"cm.uuid"|"fs.acl.entity"|
    "fs.acl.rights"|"fs.name"|"fs.newname"|"fs.oldname"|"fs.symlink.content"|"fs.symlink.name"|"fs.volname"|
    "kauth.domain"|"kauth.name"|"kauth.princ"|"kauth.realm"|"prot.name"|"vldb.name"|"vldb.server"|"vldb.serveruuid"|
    "vol.name"}`
  | "ahcp.address"
  | `amqp.${"method.arguments.consumer_tag"|"method.arguments.destination"|"method.arguments.exchange"|
    "method.arguments.mechanism"|"method.arguments.queue"|"method.arguments.reply_text"|"method.arguments.routing_key"|
    "method.arguments.source"|"method.arguments.type"|"method.arguments.virtual_host"|
    "method.properties.content_encoding"|"method.properties.content_type"|"method.properties.correlation_id"|
    "method.properties.expiration"|"method.properties.message_id"|"method.properties.reply_to"}`
  | `aodv.${"dest_ip"|"orig_ip"|"unreach_dest_ip"}`
  | `aoe.${"config_string"|"mac"}`
  | `arp.${"dst.hw_mac"|"dst.proto_ipv4"|"src.hw_mac"|"src.proto_ipv4"}`
  | `auto_rp.${"group_prefix"|"rp_addr"}`
  | `babel.${"message.address"|"message.prefix"}`
  | "bacp.message"
  | "beep.command"
  | "bfd.auth.password"
  | `bgp.${"ad.pe_addr"|"community_prefix"|"ext_com.value_IP4"|"ext_com.value_ospf_rtype.area"|
    "mcast_vpn_nlri_group_addr"|"mcast_vpn_nlri_origin_router"|"mcast_vpn_nlri_source_addr"|"mdt_safi_group_addr"|
    "mdt_safi_ipv4_addr"|"mp_reach_nlri_ipv4_prefix"|"mp_reach_nlri_ipv6_prefix"|"mp_unreach_nlri_ipv4_prefix"|
    "mp_unreach_nlri_ipv6_prefix"|"nlri_prefix"|"notify.communication"|"nsap_prefix"|"open.identifier"|
    "path_attribute.cluster_id"|"rd"|"update.path_attribute.aggregator_origin"|
    "update.path_attribute.mp_reach_nlri.next_hop.ipv4"|"update.path_attribute.mp_reach_nlri.next_hop.ipv6"|
    "update.path_attribute.mp_reach_nlri.next_hop.nsap"|"update.path_attribute.mp_reach_nlri.next_hop.rd"|
    "update.path_attribute.next_hop"|"update.path_attribute.originator_id"|"update.path_attribute.pmsi.group"|
    "update.path_attribute.pmsi.node"|"withdrawn_prefix"}`
  | `browser.${"comment"|"mb_server"|"response_computer_name"|"server"}`
  | "ccp.message"
  | `cdp.${"address"|"deviceid"|"ip_prefix"|"location"|"platform"|"portid"|"software_version"|"system_name"|
    "vtp_management_domain"}`
  | `cflow.${"dstaddr"|"nexthop"|"srcaddr"}`
  | `cfm.${"ltm.orig.addr"|"ltm.targ.addr"|"maid.ma.name.string"|"maid.md.name.mac"|"maid.md.name.string"|
    "tlv.chassis.id"|"tlv.chassis.id.ip"|"tlv.chassis.id.mac"}`
  | `chap.${"message"|"name"}`
  | `clnp.${"dsap"|"option.route"|"ssap"}`
  | `dhcp.${"cmu.address"|"file"|"fqdn.name"|"hw.mac_addr"|"ip.client"|"ip.relay"|"ip.server"|"ip.your"|
    "option.address"|"option.broadcast_address"|"option.classless_static_route"|"option.dhcp_server_id"|
    "option.domain_name"|"option.domain_name_server"|"option.hostname"|"option.ntp_server"|
    "option.requested_ip_address"|"option.router"|"option.subnet_mask"|"option.text"|"option.user_class"|
    "option.vendor_class_id"|"server"}`
  | `dhcpv6.${"dns_server"|"iaaddr.ip"|"iaprefix.pref_addr"|"linkaddr"|"lq.query.link_address"|
    "lq.relay_data_peer_addr"|"option.address"|"option.text"|"peeraddr"|"search_list_entry"}`
  | `dns.${"a"|"a6.address_suffix"|"a6.prefix_name"|"aaaa"|"cname"|"dname"|"mx.mail_exchange"|"ns"|"opt.chain.fqdn"|
    "opt.client.addr"|"ptr.domain_name"|"qry.name"|"resp.name"|"soa.mname"|"soa.rname"|"srv.target"|
    "tsig.algorithm_name"|"txt"|"uri.target"}`
  | `dtp.${"domain"|"senderid"}`
  | `dvmrp.${"local"|"maddr"|"neighbor"|"netmask"|"saddr"}`
  | `eap.${"identity"|"notification"}`
  | `egp.${"gateway"|"network"|"source_network"}`
  | `eigrp.${"atalk.cable_range"|"atalk.nexthop"|"extdata.origrid"|"ipv4.destination"|"ipv4.nexthop"|"release_version"|
    "tlv_version"}`
  | `esis.${"addr"|"da"|"net"|"sa"}`
  | `eth.${"addr"|"dst"|"src"}`
  | `fddi.${"addr"|"dst"|"src"}`
  | `frame.${"comment"|"interface_name"|"link_type"|"protocols"|"time"}`
  | `ftp.${"request.arg"|"request.command"|"response.arg"}`
  | "gre.routing.address"
  | `grpc.${"method"|"service"|"status_message"|"status_name"}`
  | `hncp.${"address"|"common_name"|"dhcp.server"|"domain"|"node_name"|"policy_text"|"prefix"|"user_agent"}`
  | `hsrp.${"auth_data"|"virt_ip"}`
  | `http.${"accept"|"accept_encoding"|"accept_language"|"authorization"|"cache_control"|"connection"|
    "content_encoding"|"content_type"|"cookie"|"date"|"file_data"|"header.name"|"header.value"|"host"|"last_modified"|
    "location"|"referer"|"request.full_uri"|"request.method"|"request.uri"|"request.uri.path"|"request.uri.query"|
    "request.version"|"response.phrase"|"response.version"|"response_for.uri"|"server"|"set_cookie"|"transfer_encoding"|
    "upgrade"|"user_agent"|"www_authenticate"|"x_forwarded_for"}`
  | `http2.${"altsvc.field_value"|"altsvc.origin"|"data.data"|"header.name"|"header.value"|"headers.accept"|
    "headers.accept_charset"|"headers.accept_encoding"|"headers.accept_language"|"headers.accept_ranges"|
    "headers.access_control_allow_origin"|"headers.allow"|"headers.authority"|"headers.authorization"|
    "headers.cache_control"|"headers.content_disposition"|"headers.content_encoding"|"headers.content_language"|
    "headers.content_location"|"headers.content_range"|"headers.content_type"|"headers.cookie"|"headers.date"|
    "headers.etag"|"headers.expect"|"headers.expires"|"headers.from"|"headers.if_match"|"headers.if_modified_since"|
    "headers.if_none_match"|"headers.if_range"|"headers.if_unmodified_since"|"headers.last_modified"|"headers.link"|
    "headers.location"|"headers.method"|"headers.path"|"headers.protocol"|"headers.proxy_authenticate"|
    "headers.proxy_authorization"|"headers.range"|"headers.referer"|"headers.refresh"|"headers.retry_after"|
    "headers.scheme"|"headers.server"|"headers.set_cookie"|"headers.strict_transport_security"|"headers.user_agent"|
    "headers.vary"|"headers.via"|"headers.www_authenticate"|"magic"|"origin.origin"|"priority_update_field_value"|
    "request.full_uri"}`
  | `http3.${"data"|"header.name"|"header.value"|"headers.accept"|"headers.accept_charset"|"headers.accept_encoding"|
    "headers.accept_language"|"headers.accept_ranges"|"headers.access_control_allow_origin"|"headers.allow"|
    "headers.authority"|"headers.authorization"|"headers.cache_control"|"headers.content_disposition"|
    "headers.content_encoding"|"headers.content_language"|"headers.content_location"|"headers.content_range"|
    "headers.content_type"|"headers.cookie"|"headers.date"|"headers.etag"|"headers.expect"|"headers.expires"|
    "headers.from"|"headers.if_match"|"headers.if_modified_since"|"headers.if_none_match"|"headers.if_range"|
    "headers.if_unmodified_since"|"headers.last_modified"|"headers.link"|"headers.location"|"headers.method"|
    "headers.path"|"headers.protocol"|"headers.proxy_authenticate"|"headers.proxy_authorization"|"headers.range"|
    "headers.referer"|"headers.refresh"|"headers.retry_after"|"headers.scheme"|"headers.server"|"headers.set_cookie"|
    "headers.strict_transport_security"|"headers.user_agent"|"headers.vary"|"headers.via"|"headers.www_authenticate"|
    "priority_update_field_value"|"request.full_uri"}`
  | `icmp.${"address_mask"|"int_info.addr"|"int_info.name"|"redir_gw"|"router_address"}`
  | `icmpv6.${"mip6.home_agent_address"|"mld.multicast_address"|"mld.source_address"|"mldr.mar.multicast_address"|
    "mldr.mar.source_address"|"nd.na.target_address"|"nd.ns.target_address"|"nd.rd.target_address"|
    "ni.query.subject_fqdn"|"ni.query.subject_ipv4"|"ni.query.subject_ipv6"|"ni.reply.node_address"|
    "ni.reply.node_name"|"opt.dnssl"|"opt.linkaddr"|"opt.prefix"|"opt.rdnss"|"rd.na.destination_address"|"rpl.dagid"|
    "rr.pco.mp.matchprefix"|"rr.pco.up.useprefix"}`
  | `igmp.${"maddr"|"mtrace.raddr"|"mtrace.rspaddr"|"mtrace.saddr"|"saddr"}`
  | "igrp.network"
  | `ip.${"addr"|"dst"|"dstaddr"|"opt.route"|"opt.time_stamp_addr"|"src"|"srcaddr"}`
  | `ipcp.${"message"|"opt.dst_address"|"opt.ip_address"|"opt.mobilenodehomeaddress"|"opt.pri_dns_address"|
    "opt.pri_nbns_address"|"opt.sec_dns_address"|"opt.sec_nbns_address"|"opt.src_address"}`
  | `ipfc.${"nh.da"|"nh.sa"}`
  | `ipv6.${"addr"|"dst"|"dstopts.opt.home_address"|"hopopts.opt.home_address"|"routing.src.addr"|"routing.srh.addr"|
    "src"}`
  | "ipv6cp.message"
  | `ipx.${"dst.node"|"src.node"}`
  | `ipxsap.${"server.name"|"server.node"}`
  | `isakmp.${"id.data.fqdn"|"id.data.ipv4_addr"|"id.data.ipv6_addr"|"id.data.user_fqdn"}`
  | `isis.${"area_address"|"auth.password"|"clv_ipv4_int_addr"|"clv_ipv6_int_addr"|"csnp.end_lsp_id"|"csnp.lsp_id"|
    "csnp.source_id"|"csnp.start_lsp_id"|"hello.clv_restart.neighbor"|"hello.is_neighbor"|"hello.lan_id"|
    "hello.neighbor_systemid"|"hello.source_id"|"lsp.adj_sid.system_id"|"lsp.clv_te_router_id"|
    "lsp.eis_neighbors.es_neighbor_id"|"lsp.eis_neighbors.is_neighbor"|"lsp.ext_ip_reachability.ipv4_prefix"|
    "lsp.ext_is_reachability.ipv4_interface_address"|"lsp.ext_is_reachability.ipv4_neighbor_address"|
    "lsp.ext_is_reachability.is_neighbor_id"|"lsp.hostname"|"lsp.ip_reachability.ipv4_prefix"|
    "lsp.ip_reachability.netmask"|"lsp.ipv6_reachability.ipv6_prefix"|"lsp.lsp_id"|"lsp.partition_designated_l2_is"|
    "lsp.prefix_neighbors.address"|"lsp.purge_originator_id.system_id"|"lsp.rt_capable.router_id"|"lsp.srlg.ipv4_local"|
    "lsp.srlg.ipv4_remote"|"lsp.srlg.system_id"|"psnp.source_id"|"spb.b_mac"|"spb.mcid.name"}`
  | `juniper.${"tunnel_destination"|"tunnel_source"}`
  | `kafka.${"client_id"|"client_software_name"|"client_software_version"|"cluster_id"|"consumer_group"|
    "coordinator_key"|"error_message"|"host"|"member_id"|"sasl_mechanism"|"topic_name"|"transactional_id"}`
  | `kerberos.${"CNameString"|"SNameString"|"crealm"|"e_text"|"instance"|"realm"}`
  | `l2tp.${"avp.called_number"|"avp.calling_number"|"avp.host_name"|"avp.text"|"avp.vendor_name"}`
  | `lacp.${"actor.sysid"|"partner.sysid"}`
  | `lcp.${"message"|"opt.802_1_address"|"opt.ip_address"}`
  | `ldap.${"AttributeDescription"|"LDAPURL"|"any"|"assertionValue"|"attributeDesc"|"baseObject"|"controlType"|
    "delRequest"|"entry"|"errorMessage"|"final"|"initial"|"matchedDN"|"mechanism"|"name"|"newrdn"|"object"|"objectName"|
    "present"|"requestName"|"type"}`
  | `ldp.${"hdr.ldpid.lsr"|"msg.tlv.addrl.addr"|"msg.tlv.fec.pfval"|"msg.tlv.fec.vc.intparam.desc"|"msg.tlv.ipv4.taddr"|
    "msg.tlv.ipv6.taddr"}`
  | `lisp.${"loc.locator"|"mapping.eid"}`
  | `lldp.${"chassis.id"|"chassis.id.ip4"|"chassis.id.ip6"|"chassis.id.mac"|"iana.mudurl"|"ieee.802_1.proto.id"|
    "ieee.802_1.vlan.name"|"media.asset"|"media.civic.country"|"media.civic.value"|"media.ecs"|"media.firmware"|
    "media.hardware"|"media.manufacturer"|"media.model"|"media.sn"|"media.software"|"mgn.addr.ip4"|"mgn.addr.ip6"|
    "mgn.addr.mac"|"mgn.obj.id"|"port.desc"|"port.id"|"port.id.ip4"|"port.id.ip6"|"port.id.mac"|"tlv.system.desc"|
    "tlv.system.name"}`
  | `lmp.${"address"|"remote_address"}`
  | "loop.forwarding_address"
  | "lwapp.apid"
  | `lwres.${"addr"|"alias"|"name"}`
  | "marker.requester_system"
  | `memcache.${"command"|"key"|"name"|"name_value"|"noreply"|"response"|"subcommand"|"version"}`
  | `mfr.${"bundle_id"|"link_id"}`
  | `mip6.${"acoa.acoa"|"be.haddr"}`
  | `mobile.${"addr"|"dst"|"src"}`
  | `mongo.${"collection_name"|"database_name"|"element.name"|"element.value.string"|"full_collection_name"|
    "msg.sections.section.doc_sequence_id"}`
  | `mpls_echo.${"tlv.ds_map.ds_ip"|"tlv.ds_map.int_ip"|"tlv.fec.endpoint"|"tlv.fec.ext_tun_id"|"tlv.fec.prefix"|
    "tlv.fec.sender"|"tlv.fec.vpn_route_dist"}`
  | "mplscp.message"
  | "mptcp.address"
  | `mqtt.${"clientid"|"prop_key"|"prop_string"|"prop_value"|"property.content_type"|"protoname"|"topic"|"username"|
    "willtopic"}`
  | `msdp.${"sa.group_addr"|"sa.rp_addr"|"sa.src_addr"|"sa_req.group_addr"}`
  | `msnlb.${"cluster_ip"|"host_ip"}`
  | `mysql.${"client_auth_plugin"|"error.message"|"field.name"|"field.table"|"query"|"schema"|"sqlstate"|"user"|
    "version"}`
  | `nbdgm.${"destination_name"|"source_name"|"src.ip"}`
  | `nbns.${"addr"|"name"|"netbios_name"}`
  | `nbp.${"object"|"type"|"zone"}`
  | `nbss.${"called_name"|"calling_name"|"retarget_ip_address"}`
  | `netbios.${"destination_name"|"source_name"}`
  | "nflog.prefix"
  | `nfs.${"name"|"readlink.data"|"symlink.to"}`
  | `nhrp.${"client.nbma.addr"|"client.prot.addr"|"dst.prot.addr"|"src.nbma.addr"|"src.prot.addr"}`
  | `olsr.${"interface_addr"|"neighbor_addr"|"network_addr"|"ns.content"|"ns.ip"|"origin_addr"}`
  | `openflow.${"bsn.mask"|"bsn.shell"|"dp_desc"|"eth_dst"|"eth_src"|"hw_addr"|"hw_desc"|"mfr_desc"|"nw_dst"|"nw_src"|
    "port_name"|"serial_num"|"sw_desc"|"table_name"}`
  | "osinlcp.message"
  | `ospf.${"advrouter"|"area_id"|"auth.simple"|"hello.active_neighbor"|"hello.backup_designated_router"|
    "hello.designated_router"|"hello.network_mask"|"lsa.asbr.netmask"|"lsa.asext.fwdaddr"|"lsa.asext.netmask"|"lsa.id"|
    "lsa.member.vertex"|"lsa.network.attchrtr"|"lsa.network.netmask"|"lsa.router.linkdata"|"lsa.router.linkid"|
    "mpls.linkid"|"mpls.local_addr"|"mpls.remote_addr"|"mpls.routerid"|"srcrouter"|"v2.grace.ip"|
    "v3.address_prefix.ipv6"|"v3.lsa.attached_router"|"v3.lsa.forwarding_address.ipv6"|
    "v3.lsa.link_local_interface_address.ipv6"|"v3.lsa.neighbor_router_id"|"v3.lsa.referenced_link_state_id"}`
  | `pap.${"message"|"password"|"peer_id"}`
  | `pflog.${"ifname"|"ruleset"}`
  | `pgm.${"nak.grp"|"nak.src"|"opts.nla"|"path"}`
  | `pgsql.${"auth.sasl.mech"|"code"|"col.name"|"column_name"|"condition"|"constraint_name"|"detail"|"file"|"hint"|
    "line"|"message"|"parameter_name"|"parameter_value"|"portal"|"position"|"query"|"routine"|"schema_name"|"severity"|
    "statement"|"table_name"|"tag"|"type"|"type_name"|"where"}`
  | `pim.${"address_list"|"bsr"|"df_elect.candidate"|"group"|"join_ip"|"originator"|"prune_ip"|"rp"|"source"|
    "upstream_neighbor"}`
  | `pimv1.${"group"|"join_ip"|"mask"|"prune_ip"|"rp"|"source"|"upstream_neighbor"}`
  | `pktap.${"cmdname"|"ifname"}`
  | `pptp.${"call_statistics"|"dialed_number"|"dialing_number"|"host_name"|"phone_number"|"subaddress"|"vendor_name"}`
  | "process"
  | `process.${"container"|"name"}`
  | `protobuf.${"field.value.string"|"text"}`
  | `proxy.${"dst.ipv4"|"dst.ipv6"|"src.ipv4"|"src.ipv6"|"v1.proto"|"v2.tlv.ssl.cipher"|"v2.tlv.ssl.cn"|
    "v2.tlv.ssl.key_alg"|"v2.tlv.ssl.sig_alg"|"v2.tlv.ssl.version"}`
  | "quic.cc.reason_phrase"
  | `radius.${"Acct_Session_Id"|"Called_Station_Id"|"Calling_Station_Id"|"NAS_Identifier"|"User_Name"|"avp.address"|
    "avp.name"|"avp.text"}`
  | `request.${"addr"|"dst"|"ended"|"error"|"host"|"operation"|"protocol"|"route"|"src"|"status"|"target"|"time"|
    "version"}`
  | `resp.${"bulk_string.value"|"error"|"inline"|"string"}`
  | `rip.${"auth.passwd"|"ip"|"netmask"|"next_hop"}`
  | "ripng.rte.ipv6_prefix"
  | "rpc.auth.machinename"
  | `rpki_rtr.${"error_text"|"ipv4_prefix"|"ipv6_prefix"}`
  | "rrcp.uplink_mac"
  | `rsvp.${"confirm.receiver_address"|"detour.avoid_node_id"|"detour.plr_id"|"ero_rro_subobjects.ipv4_hop"|
    "error.error_node"|"gen_uni.tna_address"|"hop.neighbor_address"|"notify_request.notify_node_address"|
    "s2l_sub_lsp.destination"|"sender.ip"|"sender.sub_group_originator"|"session.ext_tunnel"|"session.ip"|
    "session_attribute.name"}`
  | `rtsp.${"cseq"|"header"|"method"|"reason"|"session"|"transport"|"url"}`
  | `sflow.${"agent"|"ethernet.dst"|"ethernet.src"}`
  | `sip.${"call_id"|"contact"|"content_type"|"cseq"|"from"|"header"|"method"|"r_uri"|"reason"|"to"|"user_agent"|
    "via"}`
  | `slarp.${"address"|"netmask"}`
  | "sll.src.eth"
  | `smb.${"destination_name"|"dialect.name"|"file"|"old_file"|"originator_name"|"path"|"service"|"trans_name"}`
  | `smb2.${"filename"|"tree"}`
  | `smtp.${"req.command"|"req.parameter"|"rsp.parameter"}`
  | `snmp.${"agent_addr"|"community"|"contextName"|"enterprise"|"msgUserName"|"name"|"object"|"value.exception"|
    "value.ipv4"|"value.oid"|"value.string"}`
  | "ssh.protocol"
  | `stp.${"bridge.hw"|"cist_bridge.hw"|"config_name"|"msti.root.hw"|"root.hw"}`
  | "syslog.msg"
  | `tcp.${"flags.str"|"reset_cause"|"state"|"stream_name"}`
  | "telnet.data"
  | `tftp.${"destination_file"|"error.message"|"option.name"|"option.value"|"source_file"|"type"}`
  | `tipc.${"dest_node"|"orig_node"|"prev_node"}`
  | `tls.${"handshake.extensions_alpn_str"|"handshake.extensions_server_name"|"handshake.ja3"|"handshake.ja3_full"|
    "handshake.ja3s"|"handshake.ja3s_full"|"handshake.ja4"|"handshake.ja4_r"}`
  | `tr.${"addr"|"dst"|"src"}`
  | "tsp.name"
  | `udld.${"device_id"|"device_name"|"echo"|"sent_through_interface"}`
  | "udp.stream_name"
  | `vqp.${"client_ip"|"domain"|"frame"|"mac"|"port_name"|"vlan_name"}`
  | `vrrp.${"auth_string"|"ip_addr"|"ipv6_addr"}`
  | `vtp.${"md"|"upd_id"|"upd_ts"|"vlan_info.vlan_name"}`
  | `wb.${"name"|"page.site"|"site"}`
  | `websocket.${"payload.close.reason"|"payload.text"}`
  | `whois.${"answer"|"query"}`
  | `wlan.${"addr"|"bssid"|"da"|"fixed.current_ap"|"fixed.mesh_addr"|"ra"|"sa"|"ssid"|"ta"}`
  | `x509af.${"issuer"|"notAfter"|"notBefore"|"subject"}`
  | `x509ce.${"dNSName"|"iPAddress"|"rfc822Name"}`
  | `zephyr.${"class"|"instance"|"opcode"|"recipient"|"sender"|"version"}`;

/** The fields of type bytes. */
export type BytesField =
  | `aarp.${"dst.proto_id"|"src.proto_id"}`
  | "ah.icv"
  | `ahcp.${"destination_id"|"source_id"}`
  | `ap1394.${"addr"|"dst"|"src"}`
  | `arp.${"dst.hw"|"src.hw"}`
  | `babel.${"message.digest"|"message.routerid"}`
  | "bfd.checksum"
  | "bfd_echo.packet"
  | "bgp.ext_com.value_raw"
  | "cdp.other_address"
  | `cfm.${"tlv.ma.domain"|"tlv.management.addr"}`
  | "chap.value"
  | "data.data"
  | "dccp.option_data"
  | "dec_dna.ctl.version"
  | `dhcp.${"option.agent_information_option.value"|"option.value"}`
  | `dhcpv6.${"auth.md5_data"|"auth.realm"|"auth.replay_detection"|"duid.bytes"|"duid.link_layer_addr"|"option.data"}`
  | `dns.${"data"|"opt.cookie.client"|"opt.cookie.server"|"opt.data"}`
  | "esis.bsnpa"
  | "forces.data"
  | "geneve.option.unknown.data"
  | "geonet.address"
  | "grpc.message_data"
  | `hncp.${"fingerprint"|"hash"|"node_id"|"psk"}`
  | `http2.${"goaway.addata"|"ping"|"pong"}`
  | "icmp.ext.data"
  | `icmpv6.${"ni.nonce"|"opt.data"|"rpl.opt.data"}`
  | "ipv6.routing.srh.hmac.value"
  | "ipv6cp.interface_identifier"
  | `isakmp.${"attr.value"|"auth.data"|"datapayload"|"delete.spi"|"hash"|"id.data"|"ispi"|"key_exchange.data"|"nonce"|
    "notify.data"|"rspi"|"sig"|"spi"|"vid_bytes"}`
  | `isis.${"auth.digest"|"hello.digest"|"spb.cist_root_id"|"spb.mcid.digest"}`
  | "juniper.cookie"
  | "l2tp.avp.data"
  | `lisp.${"auth"|"xtrid"}`
  | "lwres.rdata"
  | "mptcp.sendhmac"
  | "mqtt.msg"
  | "nfs.fhandle"
  | "nsh.metadata"
  | `ntp.${"ctrl.data"|"mac"|"refid"}`
  | `oam.${"location_id"|"source_id"}`
  | "openflow.data"
  | "ospf.at.auth_data"
  | "pgm.hdr.gsi"
  | "pppoe.tag.value"
  | "protobuf.field.value"
  | `proxy.${"v2.dst.unix"|"v2.src.unix"|"v2.tlv.value"}`
  | "q933.call_ref"
  | `quic.${"dcid"|"dg"|"nci.connection_id"|"retry_token"|"scid"|"stream_data"|"token"}`
  | `radius.${"authenticator"|"avp.value"}`
  | "rip.authentication_data"
  | "rrcp.cookie"
  | `rsvp.${"integrity.hash"|"integrity.key_identifier"}`
  | "sctp.payload"
  | `snmp.${"contextEngineID"|"encryptedPDU"|"msgAuthenticationParameters"|"msgAuthoritativeEngineID"|
    "msgPrivacyParameters"|"value.octets"|"value.opaque"}`
  | `stp.${"agreement_digest"|"config_digest"}`
  | `tcp.${"options.ao.mac"|"options.md5.digest"|"options.sack_perm"|"options.tfo.cookie"|"options.unknown.payload"|
    "payload"}`
  | "telnet.option_data"
  | `tls.${"handshake.certificate"|"handshake.random"|"handshake.session_id"}`
  | "udp.payload"
  | "vtp.md5_digest"
  | `websocket.${"masking_key"|"payload"|"payload.ping"|"payload.pong"}`
  | `wpan.${"aux_sec.key_source.bytes"|"dst64"|"mic"|"pending64"|"src64"}`
  | `x509af.${"fingerprint"|"serialNumber"}`
  | "zmtp.data";

/** The fields of type group. */
export type GroupField =
  | "ahcp.option"
  | "auto_rp.rp"
  | "babel.message"
  | "bacp.opt"
  | `bgp.${"cap"|"ext_community"|"message"|"route"|"update.path_attribute"}`
  | "ccp.opt"
  | "cdp.tlv"
  | "cflow.flow"
  | "dhcp.option"
  | "dhcpv6.option"
  | `dns.${"additional"|"answer"|"authority"|"opt"|"query"}`
  | "dvmrp.route"
  | "eigrp.tlv"
  | `forces.${"operation"|"path"}`
  | "geneve.option"
  | "hncp.tlv"
  | "http.header"
  | "http2.header"
  | "http3.header"
  | `icmp.${"ext"|"router"}`
  | `icmpv6.${"mldr.mar"|"opt"|"rpl.opt"|"rr.pco.up"}`
  | "igmp.record"
  | "igrp.route"
  | "ipcp.opt"
  | "ipv6cp.opt"
  | "ipxrip.route"
  | "ipxsap.server"
  | `isakmp.${"attr"|"payload"}`
  | `isis.${"clv"|"csnp.entry"|"lsp.neighbor"|"lsp.prefix"}`
  | "juniper.ext"
  | "l2tp.avp"
  | "lcp.opt"
  | `ldp.${"msg"|"msg.tlv"}`
  | "lisp.mapping"
  | "lldp.tlv"
  | "lmp.object"
  | "lwapp.control"
  | "mpls.entry"
  | `mpls_echo.${"tlv"|"tlv.fec"}`
  | "mplscp.opt"
  | "msdp.message"
  | `nbns.${"query"|"record"}`
  | "nbp.tuple"
  | `nfs.${"fattr3"|"wcc_attr"}`
  | "nhrp.cie"
  | "nsh.tlv"
  | "oampdu.tlv"
  | "olsr.message"
  | `openflow.${"action"|"entry"|"match"|"message"|"port"}`
  | "osinlcp.opt"
  | `ospf.${"advertisement"|"lsa.link"}`
  | "pgm.option"
  | `pim.${"group_set"|"option"}`
  | "pimv1.group_set"
  | "portmap.mapping"
  | "pppoe.tag"
  | "protobuf.field"
  | "proxy.v2.tlv"
  | "q933.pvc"
  | "quic.packet"
  | "radiotap.vht.user"
  | "radius.avp"
  | "rip.route"
  | "ripng.rte"
  | "rpki_rtr.pdu"
  | `rsvp.${"item"|"submessage"|"subobject"}`
  | `rtcp.${"packet"|"report"}`
  | "sctp.chunk"
  | `sflow.${"record"|"sample"}`
  | "smb2.message"
  | "snmp.variable_binding"
  | "stp.msti"
  | "telnet.command"
  | `tls.${"handshake"|"record"}`
  | "vtp.vlan_info"
  | "x509af"
  | "zmtp.frame";

/** The fields of type protocol. */
export type ProtocolField =
  | "_ws.malformed"
  | "aarp"|"afs"|"ah"|"ahcp"|"amqp"|"aodv"|"aoe"|"ap1394"|"arcnet"|"arp"|"atm"|"atm_llc"|"atp"|"auto_rp"|"avsp"|"babel"|
    "bacp"|"bcm_li"|"beep"|"bfd"|"bfd_echo"|"bgp"|"brcm_prepend"|"brcm_tag"|"bridged"|"browser"|"calm_fast"|"carp"|
    "ccp"|"cdp"|"cflow"|"cfm"|"chap"|"chdlc"|"clip"|"clnp"|"cql"|"data"|"dccp"|"ddp"|"dec_dna"|"dhcp"|"dhcpv6"|"dnp3"|
    "dns"|"dsa"|"dtls"|"dtp"|"dvmrp"|"eap"|"eapol"|"edsa"|"egp"|"eigrp"|"elap"|"enc"|"erspan"|"esis"|"esp"|"eth"|"fddi"|
    "forces"|"fr"|"frame"|"frf15"|"ftp"|"geneve"|"geonet"|"gre"|"grpc"|"gtp"|"hci_h4"|"hncp"|"hsrp"|"http"|"http2"|
    "http3"|"icmp"|"icmpv6"|"ieee8021ad"|"igmp"|"igrp"|"imap"|"ip"|"ipcomp"|"ipcp"|"ipfc"|"ipnet"|"ipoib"|"ipv6"|
    "ipv6cp"|"ipx"|"ipxrip"|"ipxsap"|"isakmp"|"isis"|"juniper"|"kafka"|"kerberos"|"kip"|"l2tp"|"lacp"|"lane"|"lcp"|
    "ldap"|"ldp"|"lisp"|"llap"|"llc"|"lldp"|"llmnr"|"lmp"|"loop"|"lwapp"|"lwres"|"m3ua"|"macc"|"macsec"|"marker"|"mdns"|
    "memcache"|"mfr"|"mip6"|"mobile"|"modbus"|"mongo"|"mp"|"mpls"|"mpls_echo"|"mplscp"|"mptcp"|"mqtt"|"msdp"|"msnlb"|
    "mysql"|"nats"|"nbdgm"|"nbns"|"nbp"|"nbss"|"nd"|"netanalyzer"|"netbios"|"nflog"|"nfs"|"nhrp"|"nsh"|"nsp"|"ntp"|
    "null"|"oam"|"oampdu"|"olsr"|"openflow"|"openvpn"|"osi"|"osi_pad"|"osinlcp"|"ospf"|"otv"|"pap"|"pflog"|"pgm"|
    "pgsql"|"pim"|"pimv1"|"pktap"|"pop"|"portmap"|"ppi"|"ppp"|"ppp_bsdos"|"ppp_ether"|"ppp_hdlc"|"pppoe"|"pptp"|"prism"|
    "protobuf"|"proxy"|"ptp"|"q2931"|"q933"|"quic"|"radiotap"|"radius"|"raw"|"rdp"|"resp"|"rip"|"ripng"|"rpc"|
    "rpki_rtr"|"rrcp"|"rsvp"|"rtcp"|"rtp"|"rtsp"|"rx"|"sctp"|"sflow"|"sip"|"slarp"|"slip"|"slip_bsdos"|"sll"|"slow"|
    "smb"|"smb2"|"smtp"|"snap"|"snmp"|"socks"|"someip"|"ssdp"|"ssh"|"stp"|"stun"|"symantec"|"syslog"|"tcp"|"tds"|
    "telnet"|"tftp"|"tipc"|"tls"|"tr"|"tsp"|"tzsp"|"udld"|"udp"|"udpencap"|"usb"|"vat"|"vlan"|"vnc"|"vqp"|"vrrp"|
    "vsock"|"vtp"|"vxlan"|"vxlan_gpe"|"wb"|"wccp"|"websocket"|"wg"|"whois"|"wlan"|"wlancap"|"wpan"|"wpan_tap"|"zep"|
    "zephyr"|"zmtp"
  | "capwap.data"
  | `ipv6.${"dstopts"|"fraghdr"|"hopopts"|"routing"}`;
