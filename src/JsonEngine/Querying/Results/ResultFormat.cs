namespace JsonEngine;

/// <summary>How a result is written.</summary>
public enum ResultFormat
{
    /// <summary>Aligned columns for reading: numbers rounded, long texts cut, control characters escaped.</summary>
    Table,

    /// <summary>One JSON array of objects, at full precision.</summary>
    Json,

    /// <summary>One JSON object a line, at full precision.</summary>
    Jsonl,

    /// <summary>RFC 4180 CSV at full precision. A text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    Csv,

    /// <summary>A Markdown table, with numbers rounded and markup in texts escaped.</summary>
    Markdown,

    /// <summary>CSV that starts with a UTF-8 mark, without which spreadsheets misread its accents.</summary>
    CsvWithBom,

    /// <summary>The lines that the rows were read from, byte for byte. For a scan of JSON that is only filtered, sorted and cut.</summary>
    Raw,
}
