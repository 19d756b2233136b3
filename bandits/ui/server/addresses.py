"""The addresses at which this server can be reached."""

import ipaddress
import socket

import ifaddr
import streamlit as st

_EVERY_INTERFACE = (None, "", "0.0.0.0", "::")
# Containers, virtual machines and tunnels, whose addresses a room can seldom reach.
_VIRTUAL = (
    *("docker", "br-", "bridge", "veth", "virbr", "vmnet", "vmware", "virtualbox", "hyper-v"),
    *("tun", "utun", "tap", "wg", "tailscale"),
)


def base_path() -> str:
    """The prefix of every path, such as "/course/bandits", or "" if there is none."""
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def is_loopback(host: str | None) -> bool:
    """Whether a name or an address means "this machine" to whoever uses it."""
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return (host or "").lower() == "localhost"


def own_url() -> str:
    """The app's address for a browser on this machine."""
    host = st.get_option("server.address")
    return _url("localhost" if host in _EVERY_INTERFACE else host)


def network_urls() -> list[str]:
    """The app's addresses for other machines, the likeliest first, and none if it is local only."""
    host = st.get_option("server.address")
    if host not in _EVERY_INTERFACE:
        return [] if is_loopback(host) else [_url(host)]
    usable = [
        address
        for address in _interface_addresses()
        if address.version == 4 and not (address.is_loopback or address.is_link_local)
    ]
    return [_url(str(name)) for name in (*usable, socket.gethostname())]


def own_names() -> list[str]:
    """The names and addresses of this machine. None is looked up, so no network is needed."""
    name = socket.gethostname()
    names = ["localhost", "127.0.0.1", "::1", name, f"{name.partition('.')[0]}.local"]
    return [*dict.fromkeys([*names, *map(str, _interface_addresses())])]


def _interface_addresses() -> list[ipaddress.IPv4Address | ipaddress.IPv6Address]:
    adapters = sorted(
        ifaddr.get_adapters(), key=lambda adapter: adapter.nice_name.lower().startswith(_VIRTUAL)
    )
    return [
        ipaddress.ip_address(each.ip if isinstance(each.ip, str) else each.ip[0])
        for adapter in adapters
        for each in adapter.ips
    ]


def _url(host: str) -> str:
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    name = f"[{host}]" if ":" in host else host
    return f"{scheme}://{name}:{st.get_option('server.port')}{base_path()}"
