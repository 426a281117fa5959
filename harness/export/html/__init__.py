"""What all our pages share: the Jinja set-up, the frame and its styles, and the charts."""
