/// Numbers, names and tables as text, the same in every culture.
module internal ProbitFunctional.Text

open System
open System.Globalization

/// The shortest text that reads back as the same number.
let exact (value: float) : string =
    value.ToString CultureInfo.InvariantCulture

let whole (value: int64) : string =
    value.ToString("N0", CultureInfo.InvariantCulture)

let decimals (count: int) (value: float) : string =
    if Double.IsNaN value then
        "NA"
    else
        value.ToString("F" + string<int> count, CultureInfo.InvariantCulture)

/// A number to so many significant digits, with an exponent only if it is very large or small.
let digits (count: int) (value: float) : string =
    let size = abs value

    if value = 0.0 || not (Double.IsFinite value) then
        decimals 0 value
    elif size < 1e-4 || size >= 1e9 then
        value.ToString("0." + String('0', count - 1) + "e+00", CultureInfo.InvariantCulture)
    else
        decimals (max 0 (count - 1 - int (floor (log10 size)))) value

/// Three decimals, or four significant digits where those would show too few or far too many.
let measure (value: float) : string =
    if (abs value > 1e-9 && abs value < 0.01) || abs value >= 1e12 then
        digits 4 value
    else
        decimals 3 value

/// Control characters, and those that reorder or break a line, are written as escapes.
let printable (text: string) : string =
    let isUnsafe (c: char) =
        Char.IsControl c
        || (c >= '\u2028' && c <= '\u202E')
        || (c >= '\u2066' && c <= '\u2069')
        || c = '\u200E'
        || c = '\u200F'
        || c = '\u061C'

    let escape (c: char) =
        if isUnsafe c then
            "\\u" + (int c).ToString("X4", CultureInfo.InvariantCulture)
        else
            String(c, 1)

    if String.exists isUnsafe text then
        String.collect escape text
    else
        text

/// "a", "a and b", "a, b and c"; a long list ends with a count.
let series (items: string[]) : string =
    let shown =
        if items.Length > 12 then
            Array.append items[..9] [| whole (int64 items.Length - 10L) + " more" |]
        else
            items

    match shown.Length with
    | 0
    | 1 -> String.Concat shown
    | n -> String.Join(", ", shown[.. n - 2]) + " and " + shown[n - 1]

/// Lines of aligned cells: the first column to the left, the others to the right.
let table (rows: string[][]) : string[] =
    let widths =
        Array.init rows[0].Length (fun j -> rows |> Array.fold (fun width row -> max width row[j].Length) 0)

    let pad (j: int) (cell: string) =
        if j = 0 then
            cell.PadRight widths[j]
        else
            cell.PadLeft widths[j]

    rows |> Array.map (fun row -> String.Join("  ", Array.mapi pad row).TrimEnd())
