/** The default endpoints. The addresses are local or set aside for documentation: RFC 5737 and RFC 3849. */

export const CLIENT = { mac: "02:00:00:00:00:01", 4: "192.0.2.1", 6: "2001:db8::1", port: 40000 } as const;
export const SERVER = { mac: "02:00:00:00:00:02", 4: "192.0.2.2", 6: "2001:db8::2" } as const;
