"""The parts that screens and dialogs are made of. None knows which screen it is on."""
