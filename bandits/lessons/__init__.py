"""Guided lessons. Each is a TOML file; docs/lessons.md describes the format."""

from bandits.lessons.cards import Card, Lesson, lesson_files, load_lesson
from bandits.lessons.facts import Telling, tell

__all__ = ["Card", "Lesson", "Telling", "lesson_files", "load_lesson", "tell"]
