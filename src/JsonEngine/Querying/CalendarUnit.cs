namespace JsonEngine.Querying;

/// <summary>A period of the calendar, whose length depends on the date and the time zone.</summary>
public enum CalendarUnit
{
    /// <summary>An hour on the clock. One that the clock repeats is two periods.</summary>
    Hour,

    /// <summary>A day, from midnight.</summary>
    Day,

    /// <summary>A week, from Monday.</summary>
    Week,

    /// <summary>A month.</summary>
    Month,

    /// <summary>Three months, from January, April, July or October.</summary>
    Quarter,

    /// <summary>A year.</summary>
    Year,
}
