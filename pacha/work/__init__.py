"""One officer's work in progress. The pages call its methods and hold no logic of their own."""
