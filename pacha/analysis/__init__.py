"""Answers to the questions that follow an allocation."""
