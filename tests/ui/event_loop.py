import asyncio
from concurrent.futures import ThreadPoolExecutor


def run_async(coroutine):
    """On another thread, since Playwright may keep an event loop on this one."""
    with ThreadPoolExecutor() as thread:
        return thread.submit(asyncio.run, coroutine).result()
