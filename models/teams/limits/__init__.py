"""What each of a team may and must work in a week."""
