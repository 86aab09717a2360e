# A comment is no statement.
echo stir | tr a-z A-Z
echo left >&2
