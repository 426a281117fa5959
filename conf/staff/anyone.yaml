# As many interchangeable employees as the schedule needs, who can work at any time.
{}
