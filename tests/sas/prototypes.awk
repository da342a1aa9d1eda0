# Turns each PROC PROTO prototype into ENTRY(type, name, (arguments)), for library.h.
BEGIN { RS = ";" }
match($0, /coord_sas_[a-z0-9_]+\(/) {
    type = substr($0, 1, RSTART - 1)
    name = substr($0, RSTART, RLENGTH - 1)
    arguments = substr($0, RSTART + RLENGTH - 1)
    gsub(/\/ iotype=[IOU]/, "", arguments)
    entry = "ENTRY(" type ", " name ", " arguments ")"
    gsub(/[ \n]+/, " ", entry)
    print entry
}
