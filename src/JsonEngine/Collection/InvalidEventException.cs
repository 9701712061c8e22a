namespace JsonEngine;

/// <summary>An invalid event was collected under <see cref="JsonEngineOptions.StrictValidation"/>.</summary>
public sealed class InvalidEventException : JsonEngineException
{
    internal InvalidEventException(string schemaName, IReadOnlyList<ValidationError> errors)
        : base($"The {schemaName} event is invalid: {string.Join(" ", errors)}")
    {
        SchemaName = schemaName;
        Errors = errors;
    }

    /// <summary>The event's schema, such as <c>engine_execution</c>.</summary>
    public string SchemaName { get; }

    /// <summary>All that is wrong with it.</summary>
    public IReadOnlyList<ValidationError> Errors { get; }
}
