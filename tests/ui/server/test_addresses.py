"""The addresses that the terminal prints and that a room is given."""

import socket

import ifaddr
import pytest
import streamlit as st

from bandits.ui.server import addresses, banner

# As on Debian, where the machine's name resolves to 127.0.1.1, with Docker and a dead cable.
ADAPTERS = {
    "lo": ["127.0.0.1", ("::1", 0, 0)],
    "docker0": ["172.17.0.1"],
    "eth0": ["169.254.3.4"],
    "wlan0": ["192.0.2.7", ("fe80::7", 0, 3)],
}


@pytest.fixture
def settings(monkeypatch):
    adapters = [
        ifaddr.Adapter(name, name, [ifaddr.IP(ip, 24, name) for ip in ips])
        for name, ips in ADAPTERS.items()
    ]
    options = {"server.port": 8600, "server.headless": True, "server.baseUrlPath": ""}
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: adapters)
    monkeypatch.setattr(socket, "gethostname", lambda: "lectern")
    monkeypatch.setattr(st, "get_option", options.get)
    monkeypatch.setattr(banner.webbrowser, "open", pytest.fail)
    return options


@pytest.mark.parametrize(("setting", "path"), [("", ""), ("/a/b/", "/a/b"), ("a", "/a")])
def test_serving_a_room_lists_the_interfaces_that_it_can_reach(settings, capsys, setting, path):
    settings |= {"server.address": "0.0.0.0", "server.baseUrlPath": setting}
    banner.announce()
    own, others = capsys.readouterr().out.splitlines()
    assert f" http://localhost:8600{path} " in own
    hosts = ("192.0.2.7", "172.17.0.1", "lectern")
    assert others.endswith(" or ".join(f"http://{host}:8600{path}" for host in hosts))


@pytest.mark.parametrize("host", ["localhost", "127.0.0.1", "127.0.1.1", "::1"])
def test_a_local_server_has_no_address_for_a_room(settings, host):
    settings["server.address"] = host
    assert addresses.network_urls() == []


def test_a_server_on_one_interface_gives_that_address(settings):
    settings |= {"server.address": "2001:db8::7", "server.sslCertFile": "ours.pem"}
    assert addresses.network_urls() == [addresses.own_url()] == ["https://[2001:db8::7]:8600"]


def test_the_machines_own_names(settings):
    wanted = {"localhost", "::1", "lectern", "lectern.local", "192.0.2.7", "fe80::7"}
    assert wanted <= set(addresses.own_names())
