using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace JsonEngine.CompilerServices;

/// <summary>A generated view of one row, which stands for a record.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRowView
{
    /// <summary>The record that the view stands for.</summary>
    IJsonRecord ToRecord();
}

/// <summary>Lets System.Text.Json write a row view as it writes the view's record.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RowConverter : JsonConverter<IRowView>
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IRowView).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    public override IRowView Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException($"{typeToConvert} is a view of a store's row. Read its record instead.");

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, IRowView value, JsonSerializerOptions options) =>
        GenericRecordConverter.Write(writer, value.ToRecord(), options);
}
