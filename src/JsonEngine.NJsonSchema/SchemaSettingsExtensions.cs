using System.Reflection;
using NJsonSchema.Generation;

namespace JsonEngine.Schemas;

/// <summary>Shows generated events in what NJsonSchema and NSwag write.</summary>
public static class SchemaSettingsExtensions
{
    /// <summary>
    /// Describes each generated event by the schema that it was generated from. Without this, NJsonSchema goes by the C# members,
    /// and so gets the keys, the types of times and every constraint wrong.
    /// </summary>
    /// <param name="settings">The settings; in NSwag, a document's <c>SchemaSettings</c>.</param>
    /// <param name="assemblies">Those that hold your own events. The built-in events are always added.</param>
    public static void AddJsonEngineEvents(this JsonSchemaGeneratorSettings settings, params IEnumerable<Assembly> assemblies)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(assemblies);
        foreach (Type type in assemblies.Append(typeof(EventSchema).Assembly).Distinct()
            .SelectMany(assembly => assembly.GetExportedTypes()))
        {
            if (type.GetInterfaces().Any(face => face.Name == typeof(IEvent<>).Name && face.GenericTypeArguments[0] == type))
            {
                settings.TypeMappers.Add(new EventTypeMapper(type));
            }
        }
    }
}
