// Draws every element that has a data-chart, which is a Page.Chart as JSON. Tooltips are drawn, not parsed as HTML.
function drawChart(element) {
  const chart = JSON.parse(element.dataset.chart);
  const colour = name => getComputedStyle(element).getPropertyValue('--' + name).trim();
  const axis = (name, gap) => ({
    name, nameLocation: 'middle', nameGap: gap,
    axisLine: {lineStyle: {color: colour('quiet')}}, splitLine: {lineStyle: {color: colour('rule')}},
  });
  const series = Object.entries(chart.series).map(([name, data], number) => ({
    name, data, type: 'line', symbol: ['circle', 'diamond', 'triangle'][number], showSymbol: false,
  }));
  const option = {
    animation: false,
    color: ['first', 'second', 'third'].map(colour),
    grid: {left: 44, right: 28, top: 40, bottom: 36, containLabel: true},
    legend: {show: series.length > 1, top: 8, data: series.map(one => one.name), textStyle: {color: colour('ink')}},
    tooltip: {trigger: 'axis', renderMode: 'richText'},
    xAxis: axis(chart.xLabel, 28),
    yAxis: axis(chart.yLabel, 44),
    series,
  };
  if (chart.type === 'calibration') {
    option.xAxis.max = option.yAxis.max = 100;
    series.forEach(one => Object.assign(one, {showSymbol: true, symbolSize: point => 5 + 3 * Math.log10(point[2])}));
    series.push({
      type: 'line', data: [[0, 0], [100, 100]], symbol: 'none', tooltip: {show: false},
      lineStyle: {type: 'dashed', width: 1, color: colour('quiet')},
    });
  } else if (chart.type !== 'line') {
    element.style.height = 90 + 24 * chart.categories.length + 'px';
    Object.assign(option.yAxis, {
      type: 'category', data: chart.categories, inverse: true, axisLabel: {width: 170, overflow: 'truncate'},
    });
    Object.assign(option.grid, {left: 12, top: series.length > 1 ? 40 : 16});
    series.forEach(one => Object.assign(one, {type: 'bar', stack: 'all', barWidth: 14}));
  }
  if (chart.type === 'gantt') {
    // The first series is the time before each bar.
    series[0].itemStyle = {color: 'transparent'};
    option.legend.data.shift();
    option.color.unshift('transparent');
  }
  const drawn = echarts.getInstanceByDom(element) || echarts.init(element, null, {renderer: 'svg'});
  drawn.setOption(option, true);
  drawn.resize();
}

const drawCharts = () => document.querySelectorAll('[data-chart]').forEach(drawChart);
drawCharts();
addEventListener('resize', drawCharts);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', drawCharts);
