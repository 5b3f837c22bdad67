namespace ProbitFunctional

open System
open System.Collections
open System.ComponentModel
open System.Diagnostics.CodeAnalysis
open System.Globalization
open System.Reflection
open System.Text.Json
open System.Text.Json.Serialization

/// A converter of the library's, for a value whose type is known only at run time.
type internal IPropertyWriter =
    abstract WriteProperties: writer: Utf8JsonWriter * value: obj * options: JsonSerializerOptions -> unit

/// Writes the value of a property as the caller's options would, but for a number that is not finite.
module internal JsonValues =
    let nameOf (options: JsonSerializerOptions) (property: PropertyInfo) : string =
        match options.PropertyNamingPolicy with
        | null -> property.Name
        | policy -> policy.ConvertName property.Name

    let tryConverter (kind: Type) : obj | null =
        match kind.GetCustomAttribute<JsonConverterAttribute>() |> box with
        | :? JsonConverterAttribute as mark ->
            match mark.ConverterType with
            | null -> null
            | converter -> Activator.CreateInstance converter
        | _ -> null

    /// A generated context describes the types that it was given, and none inside a type that has a converter.
    let private writeUndescribed (writer: Utf8JsonWriter) (options: JsonSerializerOptions) (value: obj) : unit =
        match value with
        | :? float as number when Double.IsFinite number -> writer.WriteNumberValue number
        | :? float as number -> writer.WriteStringValue(number.ToString CultureInfo.InvariantCulture)
        | :? string as text -> writer.WriteStringValue text
        | :? bool as truth -> writer.WriteBooleanValue truth
        | :? IConvertible as whole -> writer.WriteNumberValue(whole.ToInt64 CultureInfo.InvariantCulture)
        | _ ->
            match tryConverter (value.GetType()) with
            | :? IPropertyWriter as converter -> converter.WriteProperties(writer, value, options)
            | _ -> raise (NotSupportedException(value.GetType().Name + " cannot be written as JSON."))

    let rec write (writer: Utf8JsonWriter) (options: JsonSerializerOptions) (value: obj | null) : unit =
        let namesInfinities =
            options.NumberHandling.HasFlag JsonNumberHandling.AllowNamedFloatingPointLiterals

        match value with
        | null -> writer.WriteNullValue()
        | :? float as number when not (Double.IsFinite number || namesInfinities) -> writer.WriteNullValue()
        | :? string as text -> writer.WriteStringValue text
        | :? IDictionary as entries ->
            writer.WriteStartObject()

            for key in entries.Keys do
                writer.WritePropertyName(string<obj | null> key)
                write writer options entries[Unchecked.nonNull key]

            writer.WriteEndObject()
        | :? IEnumerable as items ->
            writer.WriteStartArray()

            for item in items do
                write writer options item

            writer.WriteEndArray()
        | value ->
            match options.TryGetTypeInfo(value.GetType()) with
            | true, NonNull description -> JsonSerializer.Serialize(writer, value, description)
            | _ -> writeUndescribed writer options value

/// Writes a state or a result as its public properties, with null for a number that is not finite. The library's types
/// name it themselves; it is public because a generated JsonSerializerContext must reach it.
[<EditorBrowsable(EditorBrowsableState.Never)>]
type ResultJsonConverter<[<DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)>] 'T>() =
    inherit JsonConverter<'T>()

    let properties =
        typeof<'T>.GetProperties(BindingFlags.Public ||| BindingFlags.Instance)
        |> Array.filter (fun property -> not (property.IsDefined(typeof<JsonIgnoreAttribute>, false)))

    member internal _.Properties: PropertyInfo[] = properties

    /// Refuses: the JSON of a state or a result is not enough to make it again.
    override _.Read(_: byref<Utf8JsonReader>, _: Type, _: JsonSerializerOptions) : 'T =
        raise (
            NotSupportedException(
                typeof<'T>.Name
                + " can be written as JSON, but not read. To keep a model, use Save and Predictor.Load."
            )
        )

    /// Writes one object, whose names follow the options' naming policy.
    override this.Write(writer: Utf8JsonWriter, value: 'T, options: JsonSerializerOptions) : unit =
        (this :> IPropertyWriter).WriteProperties(writer, Unchecked.nonNull (box value), options)

    interface IPropertyWriter with
        member _.WriteProperties(writer, owner, options) =
            let omitsNull =
                options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
                || options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault

            writer.WriteStartObject()

            for property in properties do
                let value =
                    property.GetValue(owner, BindingFlags.DoNotWrapExceptions, null, null, null)

                if not (omitsNull && isNull value) then
                    writer.WritePropertyName(JsonValues.nameOf options property)
                    JsonValues.write writer options value

            writer.WriteEndObject()
