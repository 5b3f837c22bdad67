using Microsoft.ML;
using Microsoft.ML.Data;

namespace ProbitFunctional.Benchmarks;

/// <summary>ML.NET's logistic regression without a penalty. Its rows are converted to single precision before the clock starts.</summary>
internal static class MlNet
{
    public static Answer Fit(Simulated data)
    {
        var context = new MLContext(seed: 1);
        var schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, data.Columns);
        Example[] rows = [.. data.Y.Select((y, i) => new Example(y > 0, Array.ConvertAll(data.Row(i), value => (float)value)))];
        var trainer = context.BinaryClassification.Trainers.LbfgsLogisticRegression(l1Regularization: 0, l2Regularization: 0);
        (double seconds, var model) = Timing.Median(() => trainer.Fit(context.Data.LoadFromEnumerable(rows, schema)).Model.SubModel);
        return new("ML.NET L-BFGS", seconds, [model.Bias, .. model.Weights], []);
    }

    private sealed record Example(bool Label, float[] Features);
}
